//! Publishers' files, which are not part of the repository.

use std::path::PathBuf;

use vre_io::{ReadOptions, read_table};

#[test]
#[ignore = "needs VRE_DATA_DIR"]
fn tidy_files_read() {
    let data = PathBuf::from(std::env::var_os("VRE_DATA_DIR").expect("VRE_DATA_DIR is set"));
    for folder in [
        "grid",
        "weather/fmi-stations",
        "weather/knmi-stations",
        "weather/gefcom2014-wind",
        "weather/gefcom2014-solar",
        "weather/nordic-capacity-factors",
    ] {
        for entry in std::fs::read_dir(data.join(folder)).unwrap() {
            let path = entry.unwrap().path();
            let text = std::fs::read_to_string(&path).unwrap();
            if text.starts_with("time,") {
                let table = read_table(&path, &ReadOptions::new()).unwrap();
                assert!(table.axis().len() >= text.lines().count() - 1);
            }
        }
    }
}
