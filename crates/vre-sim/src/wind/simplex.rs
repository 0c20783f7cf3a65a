//! Nelder and Mead's search for a minimum, which needs no derivatives.

const MOST_MOVES: usize = 400;
/// The search ends when the simplex is this share of its first size.
const TOLERANCE: f64 = 2e-3;

/// A local minimum of `cost`, from a simplex at `start` with edges `steps`.
pub(super) fn minimise<const N: usize>(
    cost: &impl Fn([f64; N]) -> f64,
    start: [f64; N],
    steps: [f64; N],
) -> [f64; N] {
    let scored = |point: [f64; N]| (cost(point), point);
    let corner = |axis| std::array::from_fn(|i| start[i] + if i == axis { steps[i] } else { 0.0 });
    let mut simplex: Vec<_> = (0..=N).map(corner).map(scored).collect();
    simplex.sort_by(|a, b| a.0.total_cmp(&b.0));

    for _ in 0..MOST_MOVES {
        let (best, worst) = (simplex[0], simplex[N]);
        let is_near =
            |point: &[f64; N]| (0..N).all(|i| (point[i] - best.1[i]).abs() < TOLERANCE * steps[i]);
        if simplex.iter().all(|(_, point)| is_near(point)) {
            break;
        }
        let centre = std::array::from_fn(|i| {
            simplex[..N].iter().map(|(_, point)| point[i]).sum::<f64>() / N as f64
        });
        let moved = |share: f64| scored(towards(centre, worst.1, share));
        let reflected = moved(-1.0);
        if reflected.0 < best.0 {
            let expanded = moved(-2.0);
            simplex[N] = if expanded.0 < reflected.0 {
                expanded
            } else {
                reflected
            };
        } else if reflected.0 < simplex[N - 1].0 {
            simplex[N] = reflected;
        } else {
            let contracted = moved(if reflected.0 < worst.0 { -0.5 } else { 0.5 });
            if contracted.0 < worst.0.min(reflected.0) {
                simplex[N] = contracted;
            } else {
                for vertex in &mut simplex[1..] {
                    *vertex = scored(towards(best.1, vertex.1, 0.5));
                }
            }
        }
        simplex.sort_by(|a, b| a.0.total_cmp(&b.0));
    }
    simplex[0].1
}

fn towards<const N: usize>(from: [f64; N], to: [f64; N], share: f64) -> [f64; N] {
    std::array::from_fn(|i| from[i] + share * (to[i] - from[i]))
}
