/**
 * The world parameter by which `cucumber-contracts update` turns revising on. It names a folder, in which
 * each scenario leaves what it saw. Only the command writes to contracts.
 */
export const PROPOSALS_PARAMETER = "cucumber-contracts:proposals";
