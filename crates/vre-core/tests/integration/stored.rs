//! These layouts are embedded in the stored formats of the other crates, so they must not change.

use serde_json::{from_str, to_string};
use vre_core::{Features, Gridded, Moments, Probability, QuantileSet, Sample, Series, Step};

macro_rules! assert_layout {
    ($value:expr, $kind:ty, $json:expr, $good:expr => $bad:expr) => {
        assert_eq!(to_string(&$value).unwrap(), $json);
        assert_eq!(from_str::<$kind>($json).unwrap(), $value);
        assert!(from_str::<$kind>(&$json.replace($good, $bad)).is_err());
    };
}

#[test]
fn layouts_are_stable_and_checked_on_loading() {
    let start = "2024-01-01T00:00Z".parse().unwrap();
    assert_layout!(
        Series::starting_at(start, Step::HOUR, vec![1.0, f64::NAN]).unwrap(), Series,
        r#"{"start":"2024-01-01T00:00:00Z","step_seconds":3600,"values":[1.0,null]}"#,
        "3600" => "0"
    );
    assert_layout!(
        Sample::new(&[3.0, 2.0]).unwrap(), Sample,
        r#"{"values":[2.0,3.0],"cumulative":[0.5,1.0]}"#, "1.0" => "0.9"
    );
    assert_layout!(
        Gridded::new(0.0, 2.0, &[1.0, 3.0]).unwrap(), Gridded,
        r#"{"start":0.0,"cell_width":2.0,"cumulative":[0.0,0.25,1.0]}"#, "0.25" => "1.25"
    );
    assert_layout!(
        QuantileSet::new(&[Probability::HALF], &[2.0]).unwrap(), QuantileSet,
        r#"{"levels":[0.5],"values":[2.0],"lower":2.0,"upper":2.0}"#, "0.5" => "5"
    );
    assert_layout!(
        Features::from_rows(&[[3.0, 4.0]]).unwrap(), Features,
        r#"{"column_count":2,"values":[3.0,4.0]}"#, ":2" => ":0"
    );
    assert_layout!(
        Moments::of(&[0.0, 4.0]).unwrap(), Moments,
        r#"{"count":2,"mean":2.0,"m2":8.0,"m3":0.0,"m4":32.0}"#, "8.0" => "-8.0"
    );
}
