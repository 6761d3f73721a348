//! A still, which is a video of one frame.

use std::fs::File;
use std::io::Write;
use std::path::PathBuf;

use super::encoder::{Encoder, PendingFile};
use crate::figure::Raster;
use crate::scenario::presentation::Size;
use crate::{Result, files};

pub(super) struct Png {
    out: File,
    path: PathBuf,
    size: Size,
}

impl Png {
    pub(super) fn start(file: &PendingFile, size: Size) -> Result<Self> {
        Ok(Self { out: file.open()?, path: file.destination().to_owned(), size })
    }
}

impl Encoder for Png {
    fn push(&mut self, picture: Vec<u8>) -> Result<()> {
        let bytes = Raster::new(self.size, 1.0).png(picture)?;
        self.out.write_all(&bytes).map_err(|error| files::write_error(&self.path, &error))
    }

    fn close(&mut self) -> Result<bool> {
        Ok(true)
    }
}
