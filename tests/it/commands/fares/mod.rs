//! Fares, on a line of stops that each lie in a zone of their own.

mod chain;
mod examples;
mod random;
mod shown;
mod slow;
