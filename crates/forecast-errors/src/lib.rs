//! Models, simulates and reduces wind, solar and load forecast errors.
