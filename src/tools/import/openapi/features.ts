import type { Action, Pair } from "../../../contract/action";
import type { FeatureDraft, ScenarioDraft } from "../../../contract/draft";
import { plain } from "../../../contract/draft";
import type { Description, Operation } from "../../../openapi/reading/description";
import { literal } from "../../../openapi/templates/text";
import { oneLine } from "../../../steps/print/speller";
import { getOrAdd } from "../../../text/group-by";
import { capitalised } from "../../../text/names";
import { count } from "../../../text/words";
import { tryTo } from "../common/pending";
import type { ImportOptions } from "../importer";
import type { ImportContext } from "./context";
import { headingOf, scenariosOf, writeTagsOf } from "./scenarios";
import type { ThingNames } from "./things/names";
import { givenLines, makingLines } from "./things/set-up";
import { webhookLines } from "./webhooks";

const PROGRESS_EVERY = 200;

/** A scenario, and the steps that sign it in. A feature whose scenarios all sign in alike does so in its background. */
export interface SignedScenario {
  scenario: ScenarioDraft;
  signIn: Action[];
}

export function otherHostOf({ servers }: Operation, description: Description): string | undefined {
  return servers.includes(description.servers[0] ?? "") ? undefined : servers[0];
}

/** A feature for each tag. */
export function featuresOf(
  description: Description,
  isChosen: (operation: Operation) => boolean,
  context: ImportContext,
  { errors, progress }: ImportOptions,
): FeatureDraft[] {
  const { root, webhooks } = description;
  const operations = [...description.operations, ...webhooks].filter(isChosen);
  const byTag = new Map<string | undefined, SignedScenario[]>(
    description.operations.length + webhooks.length === 0 ? [[undefined, []]] : [],
  );
  for (const [index, operation] of operations.entries()) {
    if (operations.length > PROGRESS_EVERY && index % PROGRESS_EVERY === 0)
      progress(`${root.file.name}: ${index} of ${count(operations.length, "operation")}`);
    const signIn = context.credentials.of(operation).actions;
    const host = otherHostOf(operation, description);
    const known = getOrAdd(byTag, operation.tags[0], () => []);
    const scenarios = orPending(operation, context, () =>
      webhooks.includes(operation)
        ? [{ ...headingOf(operation), lines: webhookLines(operation, context) }]
        : scenariosOf(operation, context, errors),
    );
    for (const scenario of scenarios) {
      if (known.some((other) => other.scenario.name === scenario.name))
        scenario.name += ` (${operation.method} ${operation.path})`;
      if (host) {
        scenario.tags = [...new Set([...(scenario.tags ?? []), "skip"])];
        scenario.lines.unshift({
          kind: "comment",
          text: `This is skipped, since the operation has an address of its own: ${host}`,
        });
      }
      known.push({ scenario, signIn });
    }
  }
  return Array.from(byTag, ([tag, members]) => {
    const about =
      tag === undefined
        ? root.get("info")
        : root
            .get("tags")
            .items()
            .find((each) => each.get("name").text === tag);
    const name = tag === undefined ? (about?.get("title").text ?? "API") : capitalised(tag);
    return featureOf({ name, description: about?.get("description").text }, members);
  });
}

/** A schema that cannot be read costs only the operations that use it. */
function orPending(operation: Operation, { writer }: ImportContext, translate: () => ScenarioDraft[]): ScenarioDraft[] {
  const pending = (why: string): ScenarioDraft[] => {
    writer.reportUntranslated(operation.node, `this operation is left to be written. ${why}`);
    const text = `${operation.method} ${operation.path}\n\nNot translated: ${why}`;
    return [{ ...headingOf(operation), lines: [{ kind: "pending", text: { text } }] }];
  };
  return tryTo(() => writer.attempt(translate, pending), pending);
}

/** The scenarios that define the steps which were used for these operations' things. One may use another. */
export function definitionsOf(operations: Operation[], context: ImportContext): SignedScenario[] {
  const definitions: SignedScenario[] = [];
  for (const [producer, name] of context.names.steps) {
    const { operation } = producer;
    if (!operations.includes(operation)) continue;
    const [{ lines }] = orPending(operation, context, () => [
      { name, lines: [...givenLines(context.finder.of(operation), context), ...makingLines(producer, context)] },
    ]) as [ScenarioDraft];
    const tags = ["define", ...writeTagsOf(operation, context)];
    definitions.push({ scenario: { name, tags, lines }, signIn: context.credentials.of(operation).actions });
  }
  return definitions;
}

export function setUpFeature(definitions: SignedScenario[], { values, valuesStep }: ThingNames): FeatureDraft[] {
  const cells = Array.from(values, ([name, value]): Pair => [plain(name), { text: oneLine(literal(value)) }]);
  const description = "No operation makes these, so each is only an example. Put in values that your API has.";
  const scenario: ScenarioDraft = {
    name: valuesStep,
    tags: ["define"],
    description,
    lines: [{ kind: "setVariables", cells }],
  };
  const feature = featureOf(
    { name: "Set-up", description: "The steps with which the other features begin." },
    definitions,
  );
  if (cells.length === 0) return definitions.length > 0 ? [feature] : [];
  return [...(definitions.length > 0 ? [feature] : []), { name: "Values for paths", scenarios: [scenario] }];
}

function featureOf(heading: Omit<FeatureDraft, "scenarios">, members: SignedScenario[]): FeatureDraft {
  const isShared = members.length > 1 && new Set(members.map(({ signIn }) => JSON.stringify(signIn))).size === 1;
  return {
    ...heading,
    background: isShared ? members[0]?.signIn : [],
    scenarios: members.map(({ scenario, signIn }) => ({
      ...scenario,
      lines: [...(isShared ? [] : signIn), ...scenario.lines],
    })),
  };
}
