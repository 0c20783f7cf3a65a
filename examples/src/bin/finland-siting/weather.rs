//! The weather model, made ready for wind farms and PV plants.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use anyhow::{Context, Result};
use case_studies::DataOrigin;
use vre_core::Location;
use vre_sim::weather::{Variable, WeatherModel};

use crate::flags::Flags;

/// Stations further than this from the middle of Finland have another climate.
const FAR_KM: f64 = 700.0;

pub(crate) struct Weather {
    pub model: WeatherModel,
    pub origin: DataOrigin,
    /// What was changed in the user's model, or is doubtful about it.
    pub notes: Vec<String>,
}

impl Weather {
    pub(crate) fn new(flags: &Flags) -> Result<Self> {
        let (model, source, notes) = match &flags.weather {
            None => (
                WeatherModel::nordic(),
                "the built-in Nordic model".to_owned(),
                Vec::new(),
            ),
            Some(path) => {
                let mut model = read(path)
                    .with_context(|| format!("cannot read the weather model {}", path.display()))?;
                let mut notes = doubts(&model)?;
                if !flags.keep_daily_wind_cycle {
                    model = model.without_daily_wind_cycle();
                    notes.push("The stations' daily wind cycle is removed, since it fades before hub height; --keep-daily-wind-cycle keeps it.".into());
                }
                (
                    model.completed_from(&WeatherModel::nordic()),
                    path.display().to_string(),
                    notes,
                )
            }
        };
        let structure = flags.model.unwrap_or(model.structure());
        let origin = format!(
            "{} × one year of weather from {source}, with the {structure} structure",
            flags.runs
        );
        Ok(Self {
            model: model.with_structure(structure),
            origin: DataOrigin::Simulated(origin),
            notes,
        })
    }
}

fn read(path: &Path) -> Result<WeatherModel> {
    Ok(serde_json::from_reader(BufReader::new(File::open(path)?))?)
}

fn doubts(model: &WeatherModel) -> Result<Vec<String>> {
    let middle_of_finland = Location::new(64.0, 26.0)?;
    let doubt = |variable| {
        let stations = model.stations(variable);
        let distances_km = stations
            .iter()
            .map(|(_, at)| at.distance_km(&middle_of_finland));
        match distances_km.reduce(f64::min) {
            None => Some(format!(
                "The model has no {variable}: that, and the correlation of wind and sunlight, come from the built-in Nordic model."
            )),
            Some(km) if km > FAR_KM => Some(format!(
                "The model's nearest station for {variable} is {km:.0} km from the middle of Finland, so the sites get a foreign climate."
            )),
            Some(_) => None,
        }
    };
    Ok([Variable::WindSpeed, Variable::Irradiance]
        .into_iter()
        .filter_map(doubt)
        .collect())
}
