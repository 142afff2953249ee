//! The bundled demo: an invented network.
