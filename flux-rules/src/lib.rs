//! FLUX, a kernel for agents that reason with incomplete knowledge, as chr! rules.
