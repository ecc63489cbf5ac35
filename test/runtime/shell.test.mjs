import { gherkin as g } from "../helpers/project.mjs";
import { suite } from "../helpers/suite.mjs";

const { passes, fails, checkMessages } = suite("shell", {
  support: `import "cucumber-contracts/steps/shell";
    defineOutputFilter("digits", (output) => output.replace(/\\d+/g, "N"));`,
  files: { "tools/arguments.js": "console.log(JSON.stringify(process.argv.slice(2)))" },
});

const TRICKY = "a b; echo 'hi' \"$(id)\" `id` * \\ $HOME\n";
passes(
  "an inserted variable stays one argument, inside quotes or not",
  g`
    Given the variable "v" is ${JSON.stringify(TRICKY)}
    And the variable "none" is ""
    When I run "node arguments.js @{v} '<@{v}>' \"<@{v}>\" @{none}" in "tools"
    Then the JSON output should match:
      """
      [@{v}, "<@{v}>", "<@{v}>", ""]
      """`,
);
passes(
  "a filter tidies the output",
  g`
    Given the output is filtered by digits
    When I run "echo took 31 ms; echo warning 7 >&2; exit 3"
    Then the exit code should be 3
    And the output should match:
      """
      took N ms
      """
    And the error output should match:
      """
      warning N
      """`,
);

const block = (step, text) => `Then the ${step} should match:\n"""\n${text}\n"""`;
fails("another exit code", 'When I run "echo no such user >&2; exit 2"\nThen the exit code should be 0');
fails("an unchecked exit code, at the end", 'When I run "exit 4"');
fails("an unchecked exit code, at the next command", 'When I run "exit 4"\nAnd I run "true"');
fails("other output", `When I run "echo hello world"\n${block("output", "hello")}`);
fails("other error output", `When I run "echo hello"\n${block("error output", "hello")}`);
fails("other JSON", `When I run "echo '[1, 2]'"\n${block("JSON output", "[1]")}`);
fails("output that is not JSON", `When I run "echo done"\n${block("JSON output", "Wildcard")}`);
fails("a command that does not end", 'Given requests time out after 0.2 seconds\nWhen I run "sleep 60 & sleep 60"');
fails("a folder that is not there", 'When I run "true" in "nowhere"');
fails("an unknown filter", "Given the output is filtered by digit");
fails("a check before any command", "Then the exit code should be 0");

checkMessages();
