//! A cleaning robot that reasons with FLUX about which offices are occupied.
