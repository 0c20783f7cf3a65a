//! Real Fourier transforms, with plans that each thread keeps.

use std::cell::RefCell;

use realfft::RealFftPlanner;
use realfft::num_complex::Complex64;

use crate::Result;

thread_local! {
    static PLANNER: RefCell<RealFftPlanner<f64>> = RefCell::new(RealFftPlanner::new());
}

/// A length of at least `least` that transforms fast: 4, 5, 6 or 7 times a power of two.
pub(super) fn fast_length(least: usize) -> usize {
    least.next_multiple_of((least.next_power_of_two() / 8).max(2))
}

/// Buffers for transforms of one length.
pub(super) struct Transform {
    /// The input of [`Self::forward`], which spoils it.
    pub masses: Vec<f64>,
    spectrum: Vec<Complex64>,
    scratch: Vec<Complex64>,
}

impl Transform {
    pub(super) fn new(length: usize) -> Self {
        Self {
            masses: vec![0.0; length],
            spectrum: vec![Complex64::ZERO; length / 2 + 1],
            scratch: Vec::new(),
        }
    }

    /// The spectrum of `self.masses`.
    pub(super) fn forward(&mut self) -> Result<&[Complex64]> {
        let plan = PLANNER.with_borrow_mut(|planner| planner.plan_fft_forward(self.masses.len()));
        self.scratch.resize(plan.get_scratch_len(), Complex64::ZERO);
        plan.process_with_scratch(&mut self.masses, &mut self.spectrum, &mut self.scratch)
            .map_err(vre_core::Error::model)?;
        Ok(&self.spectrum)
    }

    /// The masses that have this spectrum, times their number.
    pub(super) fn inverse(mut self, spectrum: &mut [Complex64]) -> Result<Vec<f64>> {
        let plan = PLANNER.with_borrow_mut(|planner| planner.plan_fft_inverse(self.masses.len()));
        plan.process(spectrum, &mut self.masses)
            .map_err(vre_core::Error::model)?;
        Ok(self.masses)
    }
}
