//! Maximum flows, shared fairly between those who receive them.

/// Zones, and the capacity from each to each.
#[derive(Clone)]
pub(super) struct Network {
    zone_count: usize,
    capacities: Vec<f64>,
}

/// The zones that a maximum flow cannot bring more to, and what they lack together.
struct Shortage {
    is_cut_off: Vec<bool>,
    amount: f64,
}

impl Network {
    pub(super) fn new(zone_count: usize) -> Self {
        Self {
            zone_count,
            capacities: vec![0.0; zone_count * zone_count],
        }
    }

    pub(super) fn add(&mut self, from: usize, to: usize, capacity: f64) {
        self.capacities[from * self.zone_count + to] += capacity;
    }

    fn capacity(&self, from: usize, to: usize) -> f64 {
        self.capacities[from * self.zone_count + to]
    }

    /// What each zone gets in the maximum flow that serves the worst-served
    /// zone the largest share of its demand, then the next, and so on.
    pub(super) fn share_out(&self, supplies: &[f64], demands: &[f64]) -> Vec<f64> {
        let mut served = vec![0.0; self.zone_count];
        let mut open: Vec<usize> = (0..self.zone_count)
            .filter(|&zone| demands[zone] > 0.0)
            .collect();
        while !open.is_empty() {
            // Lower the open zones' targets until all can be met. Each step
            // finds a smaller bottleneck, and the last one's targets are final.
            open.iter().for_each(|&zone| served[zone] = demands[zone]);
            let mut bottleneck = open.clone();
            for _ in 0..=open.len() {
                let shortage = self.clone().shortage(supplies.to_vec(), served.clone());
                let mut cut_off = open.clone();
                cut_off.retain(|&zone| shortage.is_cut_off[zone]);
                let wanted: f64 = cut_off.iter().map(|&zone| served[zone]).sum();
                if wanted == 0.0 || shortage.amount <= 1e-12 * wanted {
                    break;
                }
                let possible = (wanted - shortage.amount).max(0.0);
                open.iter()
                    .for_each(|&zone| served[zone] = possible * (served[zone] / wanted));
                bottleneck = cut_off;
            }
            open.retain(|zone| !bottleneck.contains(zone));
        }
        served
    }

    /// Sends all that it can along shortest paths (Edmonds and Karp).
    fn shortage(mut self, mut supplies: Vec<f64>, mut demands: Vec<f64>) -> Shortage {
        loop {
            let (reached, parents) = self.search(&supplies);
            let Some(&end) = reached.iter().find(|&&zone| demands[zone] > 0.0) else {
                return Shortage {
                    is_cut_off: (0..self.zone_count)
                        .map(|zone| !reached.contains(&zone))
                        .collect(),
                    amount: demands.iter().sum(),
                };
            };
            let (mut start, mut amount) = (end, demands[end]);
            while let Some(parent) = parents[start] {
                amount = amount.min(self.capacity(parent, start));
                start = parent;
            }
            amount = amount.min(supplies[start]);
            supplies[start] -= amount;
            demands[end] -= amount;
            let mut zone = end;
            while let Some(parent) = parents[zone] {
                self.add(parent, zone, -amount);
                self.add(zone, parent, amount);
                zone = parent;
            }
        }
    }

    /// The zones that supplies can reach, nearest first, and where each is reached from.
    fn search(&self, supplies: &[f64]) -> (Vec<usize>, Vec<Option<usize>>) {
        let mut reached: Vec<usize> = (0..self.zone_count)
            .filter(|&zone| supplies[zone] > 0.0)
            .collect();
        let mut parents = vec![None; self.zone_count];
        let mut next = 0;
        while let Some(&from) = reached.get(next) {
            for (to, parent) in parents.iter_mut().enumerate() {
                if parent.is_none() && supplies[to] <= 0.0 && self.capacity(from, to) > 0.0 {
                    *parent = Some(from);
                    reached.push(to);
                }
            }
            next += 1;
        }
        (reached, parents)
    }
}
