/** A step could not do its job: the feature, the set-up or the network is at fault, not the contract. */
export class StepError extends Error {}
