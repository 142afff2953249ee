//! Why an answer is empty, and where to look instead.
