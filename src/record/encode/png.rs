//! A still, which is a video of one frame.

use super::encoder::{Encoder, PendingFile};
use crate::Result;
use crate::figure::Raster;
use crate::scenario::presentation::Size;

pub(super) struct Png(pub(super) Size);

impl Encoder for Png {
    fn push(&mut self, picture: Vec<u8>, file: &mut PendingFile) -> Result<()> {
        file.write(&Raster::new(self.0, 1.0).png(picture)?)
    }

    fn close(&mut self, _: &mut PendingFile) -> Result<bool> {
        Ok(true)
    }
}
