import { randomUUID } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { FeatureStep } from "../../contract/feature-step";
import type { Json } from "../../json/value";
import { revise, type Task } from "../../rewrite/revise";
import { keyOf, notingReads, type Revision } from "../../rewrite/revision";
import type { RewriteOptions } from "../../rewrite/rewriter";
import { isYaml } from "../../template/forms/file";
import { isEmptyTemplate } from "../../template/parser";
import type { Source } from "../../template/source";
import type { Conversation } from "../exchanges/conversation";
import type { Exchange } from "../exchanges/exchange";
import type { Scope } from "../values/scope";
import type { Proposal } from "./proposals";

/** Such a field is not recorded, even if nothing marks it as a secret. */
const CREDENTIAL_NAME =
  /(?:token|secret|password|passwd|api[-_]?key|private[-_]?key|authorization|session[-_]?id)(?:[-_]?(?:hash|digest|salt))?$/i;

interface Attempt {
  task: Task;
  reads: Set<string>;
  exchange: Exchange | undefined;
}

/** Revises the templates of one scenario during `cucumber-contracts update`. */
export class Updater {
  /** By step. Under polling, only the last attempt counts. */
  private readonly attempts = new Map<string, Attempt>();

  constructor(
    private readonly conversation: Conversation,
    private readonly scope: Scope,
    private readonly folder: string,
  ) {}

  /** True if the template matches once it is revised, so that the scenario can go on to its later templates. */
  repairs(step: FeatureStep, source: Source, value: Json, exchange?: Exchange): boolean {
    const { variables, definitions } = this.scope;
    const isWaiting = this.conversation.poll !== undefined && !isEmptyTemplate(source);
    const reads = new Set<string>();
    const library = notingReads(source, { variables: variables.frozen(), definitions }, reads);
    const task = { source, library, value };
    const { revision, outcome } = revise(task, this.options(exchange));
    // A poll waits for the response to change, and must not change the template instead.
    if (isWaiting && revision.sources.length + revision.left.length > 0) return false;
    this.attempts.set(keyOf(step), { task, reads, exchange });
    for (const [name, saved] of outcome?.captures ?? []) variables.set(name, saved, exchange);
    return outcome !== undefined;
  }

  /** Revises again, since only now is it known which values are secret, and which statuses were expected. */
  finish(pickleId: string): void {
    const proposals = Array.from(this.attempts, ([step, { task, reads, exchange }]): Proposal => {
      const { revision } = revise(task, this.options(exchange));
      return { pickleId, step, reads: [...reads], ...trusted(revision, exchange) };
    });
    writeFileSync(join(this.folder, `${randomUUID()}.json`), JSON.stringify(proposals));
  }

  private options(exchange: Exchange | undefined): RewriteOptions {
    const isNewId = (key: string): boolean => exchange?.response.status === 201 && /^_?id$/i.test(key);
    const secrets = this.conversation.masks();
    const api = this.conversation.knownApiUrl;
    const host = api && new URL(api).host;
    return {
      isWithheld: (key) => secrets.isSecretField(key) || CREDENTIAL_NAME.test(key) || isNewId(key),
      isPrivate: (text) => secrets.text(text) !== text || (!!host && text.includes(`//${host}`)),
      refusal(source) {
        if (source.file === undefined) return `is in the shape ${source.shape}, which is defined in code`;
        return isYaml(source) ? `is in ${source.file}, and YAML is not rewritten` : undefined;
      },
    };
  }
}

function trusted({ sources, left }: Revision, exchange: Exchange | undefined): Pick<Proposal, "revised" | "left"> {
  const isExpected =
    !exchange || exchange.statusCheck === "held" || (exchange.statusCheck === "none" && exchange.response.status < 300);
  if (isExpected || sources.length === 0) return { revised: sources, left };
  return { revised: [], left: [`its response has the status ${exchange.statusLine}, which no step expects`] };
}
