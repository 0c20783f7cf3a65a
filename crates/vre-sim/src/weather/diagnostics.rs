//! The paper's checks of its assumptions, station by station.

use super::paper::fit_series;
use super::record::{Record, Records, in_order};
use super::{
    Autoregression, Station, TestOutcome, Variable, augmented_dickey_fuller, ljung_box,
    partial_autocorrelation,
};
use crate::Result;

/// Few enough lags that a short northern day holds an unbroken run of them.
const SHORT_LAGS: usize = 6;
const LJUNG_BOX_LAGS: usize = 24;

/// What the stations' series show, for judging a fit. All of it describes the paper's z: normal
/// scores less their monthly diurnal means.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Diagnostics {
    /// Every series: wind first, each variable in the stations' order.
    pub series: Vec<SeriesDiagnostics>,
    /// Every two series that share 500 hours, to plot against
    /// [`WeatherModel::correlation`](super::WeatherModel::correlation).
    pub pairs: Vec<PairCorrelation>,
}

/// The checks of one series (sections II B and III A of the paper). A check is `None` if gaps
/// leave too little for it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SeriesDiagnostics {
    /// The station's name.
    pub station: String,
    /// Which of its series.
    pub variable: Variable,
    /// The hours that the fit uses.
    pub used_hours: usize,
    /// The other hours of the stations' whole span: gaps, nights and low sun.
    pub omitted_hours: usize,
    /// The series' own autoregression.
    pub autoregression: Autoregression,
    /// The augmented Dickey-Fuller test with 6 lags. A small p-value means stationary.
    pub dickey_fuller: Option<TestOutcome>,
    /// The Ljung-Box test of the residuals over 24 lags. A small p-value means that the
    /// autoregression leaves autocorrelation, which years of hours detect even when it is slight.
    pub ljung_box: Option<TestOutcome>,
    /// The partial autocorrelations at lags 0 to 6. Order 3 suffices if the last three are small.
    pub partial_autocorrelation: Option<Vec<f64>>,
}

/// The correlation of two series in the same hour.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PairCorrelation {
    /// The positions of the two in [`Diagnostics::series`].
    pub series: [usize; 2],
    /// Their variables. Wind comes first.
    pub variables: [Variable; 2],
    /// The distance between their stations.
    pub distance_km: f64,
    /// Their correlation.
    pub correlation: f64,
}

impl Diagnostics {
    /// Checks every series of these stations.
    ///
    /// # Errors
    ///
    /// As [`WeatherParams::fit`](super::WeatherParams::fit), but one station is enough.
    pub fn of(stations: &[Station]) -> Result<Self> {
        let records = Records::new(stations, &Variable::ALL)?;
        let scores: Vec<_> = records.all.iter().map(Record::standard_scores).collect();
        let pair = |(i, j): (usize, usize)| PairCorrelation {
            series: [i, j],
            variables: records.variables((i, j)),
            distance_km: records.distance_km((i, j)),
            correlation: scores[i].covariance(&scores[j], 0).value.clamp(-1.0, 1.0),
        };
        let distinct = records.pairs().into_iter().filter(|(i, j)| i != j);
        Ok(Self {
            series: in_order(&records.all, |record| diagnose(&records, record))?,
            pairs: distinct.map(pair).collect(),
        })
    }
}

fn diagnose(records: &Records, record: &Record) -> Result<SeriesDiagnostics> {
    let fit = fit_series(records, record)?;
    let omitted_hours = record.scores.iter().filter(|x| x.is_nan()).count();
    Ok(SeriesDiagnostics {
        station: record.station.name().to_owned(),
        variable: record.variable,
        used_hours: record.scores.len() - omitted_hours,
        omitted_hours,
        autoregression: Autoregression {
            coefficients: fit.coefficients,
            std_dev: record.score_std_dev(),
            degrees_of_freedom: fit.degrees_of_freedom,
        },
        dickey_fuller: augmented_dickey_fuller(&record.scores, SHORT_LAGS).ok(),
        ljung_box: ljung_box(&fit.residuals, LJUNG_BOX_LAGS, 3).ok(),
        partial_autocorrelation: partial_autocorrelation(&record.scores, SHORT_LAGS).ok(),
    })
}
