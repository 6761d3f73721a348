//! Sweeps, shards, Slurm and reports, through the binary.

mod report;
mod shards;
mod slurm;
mod slurm_answers;
mod sweep;

use std::collections::BTreeMap;

use crate::folder::Folder;

/// 48 runs, some of which do not gather.
const PLAN: &str = r#"
algorithms = ["full-light", "to-half"]
schedulers = ["fsync", "ssync"]
robots = [2, 5]
delta = [0.5, 2]
max_rounds = 300
runs = 3
seed = 1
"#;

/// A folder with this `plan.toml`.
fn with_plan(plan: &str) -> Folder {
    let folder = Folder::new();
    folder.write("plan.toml", plan);
    folder
}

impl Folder {
    /// The file that a plain sweep writes.
    fn whole(&self) -> String {
        self.run("sweep plan.toml -o whole.csv --force");
        self.read("whole.csv")
    }
}

fn rows(file: &str) -> Vec<BTreeMap<String, String>> {
    csv::Reader::from_reader(file.as_bytes()).deserialize().map(Result::unwrap).collect()
}

/// `file` as a German spreadsheet saves it in Unicode, under a title.
fn through_a_spreadsheet(file: &str) -> Vec<u8> {
    let mut out = csv::WriterBuilder::new().delimiter(b';').terminator(csv::Terminator::CRLF).from_writer(Vec::new());
    for record in csv::ReaderBuilder::new().has_headers(false).from_reader(file.as_bytes()).records() {
        let cell = |cell: &str| match cell {
            "true" => "WAHR".to_owned(),
            "false" => "FALSCH".to_owned(),
            _ if cell.parse::<f64>().is_ok() => cell.replace('.', ","),
            _ => cell.to_owned(),
        };
        out.write_record(record.unwrap().iter().map(cell)).unwrap();
    }
    let text = format!("\u{feff}Größen;;\r\n;;\r\n{}", String::from_utf8(out.into_inner().unwrap()).unwrap());
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}
