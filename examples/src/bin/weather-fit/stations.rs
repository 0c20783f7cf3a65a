//! Reads a stations folder, and splits it into stations to fit on and to test on.

use std::ops::Range;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use case_studies::{ReadFlags, notice};
use vre_core::{Location, Series, Timestamp};
use vre_io::{ReadOptions, Record, Stamps};
use vre_sim::weather::{Station, Variable};

/// The fit refuses a series with fewer hours than this.
const FEWEST_HOURS: f64 = 500.0;

/// A series under the name that it has in its file.
pub(crate) struct Column {
    pub name: String,
    pub series: Series,
}

/// A row of sites.csv, and what was measured there.
pub(crate) struct Site {
    pub name: String,
    pub location: Location,
    pub wind_speed_ms: Option<Column>,
    pub ghi_wm2: Option<Column>,
    air_temperature_degc: Option<Column>,
}

impl Site {
    pub(crate) fn new(name: &str, location: Location) -> Self {
        Self {
            name: name.to_owned(),
            location,
            wind_speed_ms: None,
            ghi_wm2: None,
            air_temperature_degc: None,
        }
    }

    pub(crate) fn column(&self, variable: Variable) -> Option<&Column> {
        match variable {
            Variable::WindSpeed => self.wind_speed_ms.as_ref(),
            Variable::Irradiance => self.ghi_wm2.as_ref(),
            _ => None,
        }
    }

    pub(crate) fn station(&self) -> Station {
        let mut station = Station::new(&self.name, self.location);
        if let Some(column) = &self.wind_speed_ms {
            station = station.with_wind_speed_ms(column.series.clone());
        }
        if let Some(column) = &self.ghi_wm2 {
            station = station.with_ghi_wm2(column.series.clone());
        }
        if let Some(column) = &self.air_temperature_degc {
            station = station.with_air_temperature_degc(column.series.clone());
        }
        station
    }

    /// Cuts every series to the window, and drops those that are then too short.
    fn keep_within(&mut self, window: &Range<Timestamp>) {
        let slots = [
            &mut self.wind_speed_ms,
            &mut self.ghi_wm2,
            &mut self.air_temperature_degc,
        ];
        for slot in slots {
            let Some(Column { name, series }) = slot else {
                continue;
            };
            *series = series.window(window.start, window.end);
            let hours =
                (series.len() - series.missing_count()) as f64 * series.axis().step().hours();
            if hours < FEWEST_HOURS {
                notice(format!(
                    "{name} is not used: it has {hours:.0} hours, and {FEWEST_HOURS} are needed"
                ));
                *slot = None;
            }
        }
    }

    const fn has_weather(&self) -> bool {
        self.wind_speed_ms.is_some() || self.ghi_wm2.is_some()
    }
}

/// The stations of a folder, in the order of sites.csv.
pub(crate) fn read(folder: &Path, reading: &ReadFlags) -> Result<Vec<Site>> {
    ensure!(
        folder.is_dir(),
        "--data must be a folder with sites.csv and wind_speed.csv, and {} is not a folder",
        folder.display()
    );
    let mut sites = read_sites(&folder.join("sites.csv"), reading)?;
    attach(
        &mut sites,
        &folder.join("wind_speed.csv"),
        "ms",
        reading,
        |site| &mut site.wind_speed_ms,
    )?;
    let (ghi, temperature) = (folder.join("ghi.csv"), folder.join("air_temperature.csv"));
    if ghi.exists() {
        attach(&mut sites, &ghi, "wm2", reading, |site| &mut site.ghi_wm2)?;
        // The model keeps temperatures for PV alone, so they are of no use without irradiance.
        if temperature.exists() {
            attach(&mut sites, &temperature, "degc", reading, |site| {
                &mut site.air_temperature_degc
            })?;
        }
    }
    Ok(sites)
}

fn read_sites(path: &Path, reading: &ReadFlags) -> Result<Vec<Site>> {
    let records = reading.read_records(path)?;
    let mut sites: Vec<Site> = Vec::new();
    for row in records.rows() {
        let name = row.text("site")?;
        if name.is_empty() {
            bail!(row.error("the site has no name"));
        }
        if sites.iter().any(|site| site.name == name) {
            bail!(row.error(format!("the site `{name}` is listed twice")));
        }
        sites.push(Site::new(
            name,
            location(&row, records.has_column("elevation_m"))?,
        ));
    }
    ensure!(!sites.is_empty(), "{} lists no sites", path.display());
    Ok(sites)
}

/// A site without an elevation is at sea level, which only dims its clear sky a little.
fn location(row: &Record<'_>, has_elevations: bool) -> vre_io::Result<Location> {
    let elevation_m = if has_elevations {
        row.optional_number("elevation_m")?
    } else {
        None
    };
    Location::new(row.number("lat_deg")?, row.number("lon_deg")?)
        .and_then(|location| location.with_elevation_m(elevation_m.unwrap_or(0.0)))
        .map_err(|cause| row.error(cause.to_string()))
}

/// Gives each site the file's column `<site>_<unit>`, or else `<site>`.
fn attach(
    sites: &mut [Site],
    path: &Path,
    unit: &str,
    reading: &ReadFlags,
    slot: fn(&mut Site) -> &mut Option<Column>,
) -> Result<()> {
    let table = reading.read_with(path, ReadOptions::new().with_stamps(Stamps::PeriodEnd))?;
    let mut unclaimed: Vec<_> = table.columns().collect();
    for site in sites {
        let position = |wanted: &str| {
            unclaimed
                .iter()
                .position(|(name, _)| name.eq_ignore_ascii_case(wanted))
        };
        if let Some(index) =
            position(&format!("{}_{unit}", site.name)).or_else(|| position(&site.name))
        {
            let (name, series) = unclaimed.remove(index);
            *slot(site) = Some(Column {
                name: name.to_owned(),
                series: series.clone(),
            });
        }
    }
    let names: Vec<&str> = unclaimed.iter().map(|(name, _)| *name).collect();
    let (path, listed) = (path.display(), names.join(", "));
    ensure!(
        names.len() < table.names().len(),
        "{path}: no column is called <site>_{unit} after a site in sites.csv; the columns are {listed}"
    );
    if !names.is_empty() {
        notice(format!(
            "{path}: not used, for want of a site in sites.csv: {listed}"
        ));
    }
    Ok(())
}

/// The stations that the model is fitted on, and those that it never sees.
pub(crate) struct Split {
    pub kept: Vec<Site>,
    pub left_out: Vec<Site>,
}

impl Split {
    pub(crate) fn new(
        mut sites: Vec<Site>,
        leave_out: &[&str],
        window: Range<Timestamp>,
    ) -> Result<Self> {
        for name in leave_out {
            let known = || sites.iter().map(|site| site.name.as_str());
            known().find(|known| known == name).with_context(|| {
                let known = known().collect::<Vec<_>>().join(", ");
                format!("--leave-out: there is no station `{name}`; the stations are {known}")
            })?;
        }
        for site in &mut sites {
            site.keep_within(&window);
        }
        let (left_out, mut kept): (Vec<_>, Vec<_>) =
            (sites.into_iter()).partition(|site| leave_out.contains(&site.name.as_str()));
        if let Some(site) = left_out.iter().find(|site| !site.has_weather()) {
            bail!(
                "--leave-out: `{}` has no series of {FEWEST_HOURS} hours to take its margins from",
                site.name
            );
        }
        for site in kept.extract_if(.., |site| !site.has_weather()) {
            notice(format!(
                "the station {} has no measurements to use",
                site.name
            ));
        }

        let windy = kept
            .iter()
            .filter(|site| site.wind_speed_ms.is_some())
            .count();
        ensure!(
            windy >= 2,
            "the fit needs at least two stations with {FEWEST_HOURS} hours of wind speed that are not left out, and has {windy}"
        );
        let mut sunny: Vec<_> = kept
            .iter_mut()
            .filter(|site| site.ghi_wm2.is_some())
            .collect();
        if let [only] = &mut sunny[..] {
            notice(format!(
                "the model is of wind alone: sunlight needs two stations, and only {} has it",
                only.name
            ));
            only.ghi_wm2 = None;
        }
        Ok(Self { kept, left_out })
    }

    pub(crate) fn stations_to_fit(&self) -> Vec<Station> {
        self.kept.iter().map(Site::station).collect()
    }

    /// The stations to simulate: those left out, or the fitted ones if none is.
    pub(crate) fn tested(&self) -> &[Site] {
        if self.left_out.is_empty() {
            &self.kept
        } else {
            &self.left_out
        }
    }
}
