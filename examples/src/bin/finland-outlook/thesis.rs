//! The results that Pesonen (2024) publishes, in MW.

use reserve_sizing::Direction;

use crate::needs::Case;

const YEARS: [i16; 4] = [2026, 2028, 2030, 2033];
const SUB_SCENARIOS: [&str; 3] = ["conservative", "moderate", "advanced"];

/// Table 3. A row is a year in its low, mid or high wind year, and holds each
/// sub-scenario's least, mean and greatest upward need.
const UP: [[[u16; 3]; 3]; 12] = [
    [[393, 1180, 2133], [307, 949, 1871], [245, 816, 1569]],
    [[395, 1196, 1968], [328, 968, 1876], [295, 833, 1580]],
    [[400, 1182, 2162], [333, 960, 2012], [300, 825, 1683]],
    [[537, 1777, 3464], [469, 1435, 3465], [411, 1219, 2898]],
    [[608, 1789, 3782], [530, 1449, 3528], [473, 1231, 2947]],
    [[558, 1785, 3600], [492, 1450, 3526], [432, 1233, 2949]],
    [[1049, 2631, 4872], [807, 2114, 4939], [641, 1782, 4139]],
    [[904, 2675, 5211], [791, 2173, 4714], [634, 1831, 3939]],
    [[938, 2710, 5172], [806, 2208, 5169], [640, 1862, 4313]],
    [[1509, 3654, 6830], [996, 2893, 6888], [790, 2417, 5756]],
    [[1268, 3769, 6594], [1005, 3041, 6627], [795, 2548, 5535]],
    [[1288, 3877, 7637], [1068, 3139, 7233], [847, 2634, 6036]],
];

/// Table 4: the same downward.
const DOWN: [[[u16; 3]; 3]; 12] = [
    [[198, 1080, 2861], [174, 882, 2702], [158, 761, 2268]],
    [[269, 1186, 2800], [203, 966, 2693], [201, 828, 2264]],
    [[312, 1281, 2857], [218, 1048, 2692], [215, 897, 2253]],
    [[284, 1722, 4341], [212, 1405, 4078], [205, 1194, 3409]],
    [[387, 1814, 4386], [256, 1481, 4099], [251, 1256, 3431]],
    [[383, 1960, 4338], [255, 1608, 4107], [253, 1361, 3437]],
    [[527, 2456, 6478], [304, 2024, 6069], [288, 1713, 5059]],
    [[555, 2758, 6448], [345, 2269, 6141], [327, 1916, 5130]],
    [[564, 2980, 6474], [327, 2455, 6125], [314, 2067, 5115]],
    [[867, 3612, 9212], [471, 3009, 8709], [448, 2561, 7266]],
    [[903, 4006, 9276], [527, 3307, 8707], [500, 2797, 7277]],
    [[871, 4318, 9251], [520, 3559, 8755], [494, 2999, 7303]],
];

/// Tables 5 and 6: each year's mean need up and down in the mid-wind year, with one-hour
/// forecasts only and no improvement.
const ONE_HOUR_ONLY: [[u16; 2]; 4] = [[1257, 1228], [1905, 1898], [2882, 2918], [4048, 4245]];

/// The least, mean and greatest need; NaN for a year or sub-scenario that the thesis lacks.
pub(crate) fn summary_mw(case: &Case, direction: Direction) -> [f64; 3] {
    let table = if direction == Direction::Up {
        &UP
    } else {
        &DOWN
    };
    let sub = SUB_SCENARIOS
        .iter()
        .position(|&name| name == case.sub_scenario);
    year(case).zip(sub).map_or([f64::NAN; 3], |(year, sub)| {
        table[3 * year + case.hours.climate as usize][sub].map(f64::from)
    })
}

/// The mean need on one-hour forecasts only, for a conservative case of the mid-wind year.
pub(crate) fn one_hour_only_mw(case: &Case, direction: Direction) -> Option<f64> {
    let year = year(case).filter(|_| case.sub_scenario == SUB_SCENARIOS[0])?;
    Some(ONE_HOUR_ONLY[year][usize::from(direction == Direction::Down)].into())
}

fn year(case: &Case) -> Option<usize> {
    YEARS.iter().position(|&year| year == case.hours.year)
}
