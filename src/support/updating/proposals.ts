import type { SourceRevision } from "../../rewrite/revision";

/**
 * The world parameter by which `cucumber-contracts update` turns revising on. It names a folder, in which
 * each scenario leaves its proposals. Only the command writes to contracts.
 */
export const PROPOSALS_PARAMETER = "cucumber-contracts:proposals";

/** What one run of one step found. A template that matched has nothing to revise, and nothing left. */
export interface Proposal {
  pickleId: string;
  /** The step's file and line. */
  step: string;
  /** The keys of the shapes and files that its template reads. */
  reads: string[];
  revised: SourceRevision[];
  left: string[];
}
