//! Reading and writing grammar files in their own encoding.
