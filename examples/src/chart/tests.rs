use rand::RngExt;
use vre_core::{Seed, Step, TimeAxis};

use super::*;

const NAN: f64 = f64::NAN;

/// The corners of each shape in `colour`, as shares of a plot area whose axes are fixed.
fn shapes(chart: &Chart, colour: &str) -> Vec<Vec<(f64, f64)>> {
    let layers = layer::arrange_bars(&chart.layers, chart.stacked);
    let Frame { x, y, .. } = Frame::new(&chart.x, &chart.y, &layers, &Legend::new(&layers));
    let share = |units: &str, scale: &scale::Scale| {
        let pixel = units.parse::<f64>().unwrap() / 10.0;
        (100.0 * (pixel - scale.start) / (scale.end - scale.start)).round() / 100.0
    };
    let svg = chart.to_svg().unwrap();
    let plot = svg.rsplit_once("<svg").unwrap().1;
    plot.lines()
        .filter(|line| line.contains(colour))
        .filter_map(|line| line.split("points=\"").nth(1)?.split('"').next())
        .map(|points| {
            let pairs = points.split_whitespace().filter_map(|p| p.split_once(','));
            pairs.map(|(a, b)| (share(a, &x), share(b, &y))).collect()
        })
        .collect()
}

fn unit_square() -> Chart {
    Chart::new("x", "y").x_range(0.0, 1.0).y_range(0.0, 1.0)
}

const BLUE: &str = "#0072B2";
const VERMILION: &str = "#D55E00";

#[test]
fn a_missing_value_breaks_a_line() {
    let chart = unit_square().line("a", [0.0, 0.2, 0.4, 0.6, 1.0], [0.1, 0.3, NAN, 0.5, 0.9]);
    let expected = [[(0.0, 0.1), (0.2, 0.3)], [(0.6, 0.5), (1.0, 0.9)]];
    assert_eq!(shapes(&chart, BLUE), expected);
}

#[test]
fn a_step_holds_its_value_through_its_period() {
    let chart = unit_square().steps("a", [0.0, 0.5], [0.2, 0.8]);
    let expected = [[(0.0, 0.2), (0.5, 0.2), (0.5, 0.8), (1.0, 0.8)]];
    assert_eq!(shapes(&chart, BLUE), expected);
}

#[test]
fn a_density_rises_from_zero_and_returns_to_it() {
    let chart = unit_square()
        .y_range(0.0, 4.0)
        .density("a", [0.25, 0.75], 1);
    let mut outline = shapes(&chart, BLUE).concat();
    outline.dedup();
    assert_eq!(
        outline,
        [(0.25, 0.0), (0.25, 0.5), (0.75, 0.5), (0.75, 0.0)]
    );
}

#[test]
fn the_palette_is_in_the_order_of_the_colours() {
    assert!((0..11).all(|index| Colour::nth(index) as usize == index));
}

#[test]
fn a_band_runs_along_one_edge_and_back_along_the_other() {
    let chart = unit_square().band("a", [0.0, 1.0], [0.1, 0.2], [0.7, 0.9]);
    let expected = [[(0.0, 0.7), (1.0, 0.9), (1.0, 0.2), (0.0, 0.1)]];
    assert_eq!(shapes(&chart, BLUE), expected);
}

#[test]
fn a_log_axis_spaces_decades_evenly_and_skips_zero() {
    let chart = unit_square().log_y().y_range(1.0, 100.0);
    let chart = chart.line("a", [0.0, 0.5, 0.7, 1.0], [0.0, 1.0, 10.0, 100.0]);
    assert_eq!(shapes(&chart, BLUE), [[(0.5, 0.0), (0.7, 0.5), (1.0, 1.0)]]);
}

#[test]
fn bars_stand_side_by_side_or_stack_by_sign() {
    let chart = Chart::categories("x", ["p", "q"], "y")
        .y_range(-5.0, 5.0)
        .bars("a", [1.0, 2.0])
        .bars("b", [3.0, -4.0]);
    assert!(shapes(&chart, BLUE)[0][2].0 <= shapes(&chart, VERMILION)[0][0].0);
    let bars = shapes(&chart.stacked(), VERMILION);
    let spans: Vec<_> = bars.iter().map(|bar| (bar[0].1, bar[2].1)).collect();
    // From 1 to 4, and from 0 to -4.
    assert_eq!(spans, [(0.6, 0.9), (0.5, 0.1)]);
}

#[test]
fn layers_of_one_name_share_a_style_and_an_entry() {
    let line = |chart: Chart, name| chart.line(name, [0.0, 1.0], [0.0, 1.0]);
    let chart = line(line(line(unit_square(), "need").dashed(), "other"), "need");
    assert_eq!(shapes(&chart, BLUE).len(), 2);
    let svg = chart.to_svg().unwrap();
    assert_eq!(svg.matches("need").count(), 1);
    assert_eq!(svg.matches("stroke-dasharray").count(), 3);
}

#[test]
fn a_long_legend_wraps_above_the_plot() {
    let chart = (0..12).fold(unit_square(), |chart, index| {
        chart.line(
            &format!("A rather long scenario name {index}"),
            [0.0],
            [0.0],
        )
    });
    let legend = Legend::new(&chart.layers);
    let frame = Frame::new(&chart.x, &chart.y, &chart.layers, &legend);
    assert!(legend.height(frame.x.start) >= 4.0 * canvas::LINE_HEIGHT);
    assert!(frame.y.end > legend.height(frame.x.start));
}

#[test]
fn a_year_of_five_minute_values_stays_small() {
    let axis = TimeAxis::year(2024, Step::FIVE_MINUTES).unwrap();
    let mut rng = Seed::new(1).rng();
    let values: Vec<f64> = (0..axis.len()).map(|_| rng.random()).collect();
    let chart = Chart::over_time("y").line("a", axis, &values);
    let chart = chart.band("b", axis, &values, &values);
    assert!(chart.to_svg().unwrap().len() < 60_000);
}

#[test]
fn a_chart_without_data_says_so() {
    let says_so = |y| {
        let svg = unit_square().line("a", [0.5], [y]).to_svg().unwrap();
        svg.contains("No data")
    };
    assert!(says_so(NAN) && !says_so(0.5));
    assert!(!Chart::over_time("y").to_svg().unwrap().contains("1970"));
}

#[test]
fn unequal_lengths_are_refused() {
    let charts = [
        unit_square().steps("a", [0.0], [1.0, 2.0]),
        unit_square().band("a", [0.0], [1.0], [1.0, 2.0]),
        Chart::categories("x", ["p"], "y").bars("a", [1.0, 2.0]),
    ];
    for chart in charts {
        let message = chart.to_svg().unwrap_err().to_string();
        assert_eq!(message, "\"a\" has 2 values for 1 positions");
    }
}

#[test]
fn awkward_numbers_give_a_small_valid_picture() {
    let awkward = [
        0.0,
        5.0,
        5.0 + 1e-14,
        -3.0,
        1e-320,
        1e299,
        f64::MIN,
        f64::INFINITY,
        NAN,
    ];
    let mut rng = Seed::new(2).rng();
    for case in 0..600 {
        let mut draw = |count| -> Vec<f64> {
            let pick = |_| awkward[rng.random_range(0..awkward.len())];
            (0..count).map(pick).collect()
        };
        let (x, y, range) = (draw(case % 4), draw(case % 4), draw(2));
        let chart = match case % 5 {
            0 => Chart::over_time("y"),
            1 => Chart::new("x", "y").log_x().log_y(),
            2 => Chart::categories("x", &x, "y").bars("a", &y).stacked(),
            3 => Chart::new("x", "y").y_range(range[0], range[1]),
            _ => Chart::new("x", "y").density("a", &y, case),
        };
        let chart = chart.steps("b", &x, &y).scatter("c", &x, &y);
        let svg = chart.band("d", &x, &x, &y).to_svg().unwrap();
        assert!(svg.len() < 100_000, "{x:?} {y:?}");
        assert!(case % 5 == 2 || !svg.contains("NaN"), "{x:?} {y:?}");
    }
}
