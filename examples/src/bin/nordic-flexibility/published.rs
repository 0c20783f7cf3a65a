//! Tables III to XI of the Flex4RES report.

/// The layout and the published values of one table.
pub(crate) struct Published {
    pub number: &'static str,
    pub caption: &'static str,
    /// Each quantity's name in CSV files, and its heading.
    pub columns: &'static [(&'static str, &'static str)],
    pub digits: u8,
    /// The scenario year and the case, where the table has them, and a value for each column.
    pub rows: &'static [(Option<u16>, &'static str, &'static [f64])],
}

/// The year, case and quantity of the values in Table III that the wind was tuned to give.
pub(crate) const CALIBRATED: [(u16, &str, &str); 5] = [
    (2014, "DKw onshore", "mean_pu"),
    (2014, "DKw onshore", "std_dev_pu"),
    (2014, "all DK", "mean_pu"),
    (2014, "all areas", "mean_pu"),
    (2014, "all areas", "ramp_std_dev_pu"),
];

#[rustfmt::skip]
pub(crate) const AGGREGATION: Published = Published {
    number: "III",
    caption: "hourly wind power over ever larger areas, as a share of capacity.",
    columns: &[
        ("mean_pu", "Mean"),
        ("std_dev_pu", "SD"),
        ("rsd", "RSD"),
        ("p05_pu", "5 %"),
        ("p95_pu", "95 %"),
        ("ramp_std_dev_pu", "Ramp SD"),
    ],
    digits: 3,
    rows: &[
        (Some(2014), "DKw onshore", &[0.316, 0.277, 0.879, 0.016, 0.895, 0.048]),
        (Some(2014), "all DK", &[0.354, 0.272, 0.769, 0.030, 0.885, 0.038]),
        (Some(2014), "all areas", &[0.317, 0.190, 0.601, 0.081, 0.690, 0.021]),
    ],
};

pub(crate) const CORRELATION: Published = Published {
    number: "IV",
    caption: "correlations of hourly power over all pairs of areas, which no scenario changes.",
    columns: &[
        ("mean_correlation", "Mean"),
        ("min_correlation", "Lowest"),
        ("max_correlation", "Highest"),
    ],
    digits: 2,
    rows: &[
        (None, "offshore and offshore", &[0.40, 0.13, 0.81]),
        (None, "offshore and onshore", &[0.38, 0.04, 0.91]),
        (None, "offshore and solar", &[-0.13, -0.22, -0.05]),
        (None, "onshore and onshore", &[0.33, 0.02, 0.84]),
        (None, "onshore and solar", &[-0.12, -0.28, -0.03]),
        (None, "solar and solar", &[0.89, 0.74, 0.98]),
    ],
};

pub(crate) const GENERATION: Published = Published {
    number: "V",
    caption: "hourly wind and solar power of the whole region, as a share of capacity.",
    columns: &[
        ("mean_pu", "Mean"),
        ("std_dev_pu", "SD"),
        ("rsd", "RSD"),
        ("p05_pu", "5 %"),
        ("p95_pu", "95 %"),
    ],
    digits: 3,
    rows: &[
        (Some(2014), "", &[0.305, 0.179, 0.586, 0.085, 0.656]),
        (Some(2020), "", &[0.305, 0.161, 0.527, 0.096, 0.616]),
        (Some(2030), "", &[0.296, 0.156, 0.528, 0.096, 0.602]),
        (Some(2050), "", &[0.299, 0.158, 0.530, 0.096, 0.609]),
    ],
};

pub(crate) const RAMPS: Published = Published {
    number: "VI",
    caption: "its changes from hour to hour, as a share of capacity.",
    columns: &[
        ("ramp_std_dev_pu", "SD"),
        ("ramp_rsd", "SD over mean power"),
        ("ramp_p05_pu", "5 %"),
        ("ramp_p95_pu", "95 %"),
    ],
    digits: 4,
    rows: &[
        (Some(2014), "", &[0.0197, 0.0646, -0.0318, 0.0332]),
        (Some(2020), "", &[0.0161, 0.0528, -0.0259, 0.0267]),
        (Some(2030), "", &[0.0154, 0.0519, -0.0247, 0.0256]),
        (Some(2050), "", &[0.0169, 0.0566, -0.0276, 0.0279]),
    ],
};

pub(crate) const NET_LOAD: Published = Published {
    number: "VII",
    caption: "hourly consumption and net load. The published consumption is that of 2012.",
    columns: &[
        ("net_load_mean_gw", "Mean (GW)"),
        ("net_load_std_dev_gw", "SD (GW)"),
        ("net_load_rsd", "RSD"),
        ("net_load_p05_gw", "5 % (GW)"),
        ("net_load_p95_gw", "95 % (GW)"),
    ],
    digits: 2,
    rows: &[
        (None, "consumption", &[47.3, 9.5, 0.20, 33.1, 64.8]),
        (Some(2014), "", &[43.8, 9.4, 0.22, 30.2, 61.9]),
        (Some(2020), "", &[41.2, 9.4, 0.23, 28.0, 59.8]),
        (Some(2030), "", &[36.9, 9.9, 0.27, 23.0, 56.2]),
        (Some(2050), "", &[30.0, 11.5, 0.38, 12.1, 50.9]),
    ],
};

pub(crate) const NET_LOAD_RAMPS: Published = Published {
    number: "VIII",
    caption: "changes of consumption and net load from hour to hour.",
    columns: &[
        ("net_load_ramp_std_dev_gw", "SD (GW)"),
        ("net_load_ramp_p05_gw", "5 % (GW)"),
        ("net_load_ramp_p95_gw", "95 % (GW)"),
    ],
    digits: 2,
    rows: &[
        (None, "consumption", &[1.63, -2.28, 3.62]),
        (Some(2014), "", &[1.63, -2.29, 3.62]),
        (Some(2020), "", &[1.63, -2.29, 3.57]),
        (Some(2030), "", &[1.66, -2.34, 3.58]),
        (Some(2050), "", &[1.86, -2.62, 3.75]),
    ],
};

const BY_HORIZON: &[(&str, &str)] = &[
    ("std_dev_5_min_pu", "5 min"),
    ("std_dev_15_min_pu", "15 min"),
    ("std_dev_60_min_pu", "60 min"),
];

pub(crate) const PERSISTENCE: Published = Published {
    number: "IX",
    caption: "SD of the forecast error by method and horizon, as a share of wind capacity.",
    columns: BY_HORIZON,
    digits: 4,
    rows: &[
        (Some(2014), "persistence", &[0.0040, 0.0075, 0.0221]),
        (Some(2014), "adjustment", &[0.0021, 0.0034, 0.0116]),
    ],
};

pub(crate) const ADJUSTMENT: Published = Published {
    number: "X",
    caption: "SD of the adjusted forecast's error by scenario, as a share of wind capacity.",
    columns: BY_HORIZON,
    digits: 4,
    rows: &[
        (Some(2014), "", &[0.0021, 0.0034, 0.0116]),
        (Some(2020), "", &[0.0023, 0.0036, 0.0100]),
        (Some(2030), "", &[0.0015, 0.0027, 0.0092]),
        (Some(2050), "", &[0.0012, 0.0025, 0.0104]),
    ],
};

#[rustfmt::skip]
pub(crate) const TAILS: Published = Published {
    number: "XI",
    caption: "percentiles of that error, and its kurtosis, which is 3 for a normal distribution.",
    columns: &[
        ("p001_pu", "0.1 %"),
        ("p05_pu", "5 %"),
        ("p95_pu", "95 %"),
        ("p999_pu", "99.9 %"),
        ("normal_p001_pu", "0.1 %"),
        ("normal_p05_pu", "5 %"),
        ("normal_p95_pu", "95 %"),
        ("normal_p999_pu", "99.9 %"),
        ("kurtosis", "Kurtosis"),
    ],
    digits: 4,
    rows: &[
        (Some(2014), "5 min", &[-0.0079, -0.0034, 0.0034, 0.0079, -0.0064, -0.0034, 0.0034, 0.0064, 4.58]),
        (Some(2014), "15 min", &[-0.0131, -0.0057, 0.0056, 0.0136, -0.0106, -0.0057, 0.0057, 0.0106, 4.75]),
        (Some(2014), "60 min", &[-0.0443, -0.0191, 0.0191, 0.0454, -0.0359, -0.0191, 0.0191, 0.0359, 4.60]),
    ],
};

impl Published {
    /// The published value in a column, or NaN if the report has no such row.
    pub(crate) fn value(&self, year: Option<u16>, case: &str, column: usize) -> f64 {
        let row = self.rows.iter().find(|row| (row.0, row.1) == (year, case));
        row.map_or(f64::NAN, |row| row.2[column])
    }
}
