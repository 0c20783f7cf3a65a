//! Rolling stochastic scheduling of hydro-thermal power and heat systems.
