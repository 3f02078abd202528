//! Byte offsets as lines and columns.
