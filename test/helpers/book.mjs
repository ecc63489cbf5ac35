import { FORMATTER, gherkin, Project, SUPPORT } from "./project.mjs";
import { json, startServer } from "./server.mjs";

export const HOSTILE = "</script><img src=x onerror=alert(1)><script>alert(2)</script>";
export const SECRETS = ["tok-9f8e7d6c5b4a", "hunter2-hunter2"];

const ORDERS = gherkin`
  Feature: Orders
    Customers read **their own** orders.

    Scenario: Read an order
      When I GET "/orders/7"
      Then the response should match:
        """
        {
          id: Wildcard(Integer, { min: 1 }),
          shippedAt: Nullable(Wildcard(DateTime)), // when it left the warehouse
          buyers: Each(Wildcard(User)),
        }
        """

    Scenario: Read an invoice
      When I GET "/invoices/7"
      Then the response should match:
        """
        { total: Wildcard(Number), currency: "EUR", payer: Wildcard(User) }
        """

    Scenario: A refund
      When I GET "/refunds/7"
      Then the response status should be 200
      And the response should match:
        """
        { reason: Wildcard(String) }
        """

    @skip
    Scenario: Gift wrapping
      When I GET "/wrapping"

    @xfail
    Scenario: Loyalty points
      When I GET "/orders/7"
      Then the response at "points" should exist

    Scenario Outline: Sign in as <user>
      Given I authenticate as "<user>" with password "${SECRETS[1]}"
      When I POST to "/sign-in"
      And I save "token" as the secret "token"
      Then the response should match:
        """
        { token: Wildcard(String) }
        """

      Examples:
        | user  |
        | ada   |
        | grace |
`;

const GUIDE = [
  "# Feature: Guide",
  `Before. ${HOSTILE} [one](javascript:alert(3)) [two](JaVaScRiPt&#58;alert(4)) [three](data:text/html,x)`,
  "[Our site](https://example.com/help) ![A chart](https://example.com/chart.png)",
  `## Scenario: Notes ${HOSTILE}`,
  "Under the heading.",
  '- When I GET "/notes"',
  "Between the steps.",
  "- Then the response should match:",
  `  \`\`\`js\n  {\n    note: Wildcard(String), // ${HOSTILE}\n    '${HOSTILE}': 1,\n  }\n  \`\`\``,
  "## Afterwards",
  "After the scenario.",
].join("\n\n");

/** A project with a promise of each verdict, and text that tries to become markup. */
export async function shopProject() {
  const api = await startServer({
    "/orders/7": json({ id: 7, shippedAt: null, buyers: [{ name: "Ada" }, { name: "Grace" }] }),
    "/invoices/7": json({ total: "12.50", payer: { name: "Ada" }, vat: 2.5 }),
    "/refunds/7": json({ error: "The ledger is closed" }, { status: 503 }),
    "/sign-in": json({ token: SECRETS[0] }),
    "/notes": json({ note: HOSTILE, [HOSTILE]: 1 }, { headers: { "x-note": HOSTILE } }),
  });
  const project = new Project({
    "features/orders.feature": ORDERS,
    "features/guide.feature.md": GUIDE,
    "features/shapes/User.json5": "{\n  name: Wildcard(String), // as on the parcel\n}",
    "features/support.mjs": `${SUPPORT}configure({ baseUrl: "${api.url}" });`,
  });
  await project.cucumber(["--format", `"${FORMATTER}":"book.html"`, "--format", "message:run.ndjson"]);
  return { api, project };
}

/** What a reader sees in a page with everything unfolded, a line for each block. */
export function wordsOf(page) {
  return page
    .replace(/<head>.*<\/head>|<script.*<\/script>|<search.*<\/search>/gs, "")
    .replace(/<\/t[dh]>(?!<\/tr>)/g, " | ")
    .replace(/<p class="(?:note|fault)">(.*?)<\/p>/g, " / $1")
    .replace(/<\/(?:p|h\d|tr|li|pre|summary|header)>/g, "\n")
    .replace(/<\/span>/g, " ")
    .replace(/<[^>]*>/g, "")
    .replace(/&(lt|gt|quot|amp);/g, (_, name) => ({ lt: "<", gt: ">", quot: '"', amp: "&" })[name])
    .replace(/(?<=\S) {2,}/g, " ")
    .replace(/ *\n(?: *\n)*/g, "\n");
}

export const steadyWords = (page) =>
  wordsOf(page)
    .replace(/127\.0\.0\.1:\d+/g, "127.0.0.1:PORT")
    .replace(/Checked on .* UTC/, "Checked on DATE")
    .replace(/in \d+ ms/g, "in N ms");

/** A book of 120 promises of many heights. Every fifth thing holds a customer two shapes deep, and every seventh is broken. */
export async function largeProject(things = 60) {
  const customer = { email: "ada@example.com", address: { "post-code": "N1" } };
  const fieldsOf = (number) => Array.from({ length: (number * 7) % 23 }, (_, index) => `field${index}`);
  const bodyOf = (number) => ({
    ...Object.fromEntries(fieldsOf(number).map((name) => [name, 1])),
    ...(number % 5 === 0 && { order: { buyer: customer } }),
    ...(number % 7 === 0 && { surprise: true }),
  });
  const numbers = Array.from({ length: things }, (_, number) => number);
  const api = await startServer(
    Object.fromEntries(numbers.map((number) => [`/things${number}`, json(bodyOf(number))])),
  );
  const feature = (number) => {
    const fields = [
      ...fieldsOf(number).map((name) => `${name}: 1`),
      ...(number % 5 === 0 ? ["order: Wildcard(Order)"] : []),
    ];
    return `Feature: Thing ${number}
      Scenario: Read it\nWhen I GET "/things${number}"\nThen the response should match:\n"""\n{ ${fields} }\n"""
      Scenario: Ping it\nWhen I GET "/ping${number % 3}"\nThen the response status should be 200`;
  };
  const project = new Project({
    ...Object.fromEntries(
      numbers.map((number) => [`features/${String(number).padStart(3, "0")}.feature`, feature(number)]),
    ),
    "features/z.feature": `Feature: Letters
      Scenario: Subscribe\nWhen I POST to "/letters" with:\n"""\n{ email: "a@example.com" }\n"""\nThen the response status should be 200
      Scenario: Stay private\nWhen I GET "/profile"\nThen the response at "email" should not exist`,
    "features/shapes/Order.json5": "{ buyer: Wildcard(Customer) }",
    "features/shapes/Customer.json5": '{ email: Wildcard(Email), address: { "post-code": Wildcard(String) } }',
    "features/support.mjs": `${SUPPORT}configure({ baseUrl: "${api.url}" });`,
  });
  await project.cucumber(["--format", `"${FORMATTER}":"book.html"`]);
  return project;
}
