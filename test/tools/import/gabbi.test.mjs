import { symlinkSync } from "node:fs";
import { test } from "node:test";
import { expect } from "chai";
import { expectGolden, sections } from "../../helpers/golden.mjs";
import { Project, SUPPORT, gherkin as yaml } from "../../helpers/project.mjs";

const ORDERS = yaml`
  # Orders, from the first to the last.
  defaults:
    request_headers:
      accept: application/json
      x-shop: north
  tests:
    - name: create an order
      desc: Anyone may order.
      POST: /orders
      request_headers:
        content-type: application/json
      data:
        customer: $ENVIRON['CUSTOMER_UUID']
        amount: $ENVIRON['AMOUNT']
        note: "@{not} a variable"
      status: 201 || 202
      response_headers:
        content-type: application/json
        location: /orders/[0-9]+/
      response_json_paths:
        $.state: open
    - name: wait until it is paid
      GET: $LOCATION
      poll: { count: 10, delay: 2 }
      response_json_paths:
        $.id: $RESPONSE['$.id']
        $.lines.${"`len`"}: 2
        $.lines[?sku = "A1"].amount: 3
        $.links.${"`len`"}: 1
    - name: refund it
      skip: no refunds yet
      POST: $LAST_URL/refund
    - name: add a picture
      PUT: /orders/$HISTORY['create an order'].$RESPONSE['$.id']/picture
      request_headers:
        x-shop: south
        content-type: image/png
      query_parameters:
        size: [small, large]
      data: <@picture.png
      status: 204
      response_forbidden_headers: [server]
    - name: search is still broken
      xfail: true
      GET: /search
      response_strings: [found]
`;

const UNTRANSLATABLE = yaml`
  fixtures:
    - Database
  tests:
    - name: first
      GET: /$RESPONSE['$.id']
    - name: checks
      GET: /a
      status: twenty
      response_html:
        h1: Hello
      timeout: 3
      response_json_paths:
        $.kept: 1
        $.a + $.b: 3
        $[01]: 3
        $.pets[/name][0].age: 3
        $.pets.${"`sorted`"}: [2, 1]
        $.name.${"`sub(/a/, b)`"}: bob
        $.verbose: /(?x) a b/
        $.mixed: /[a-z]+$ENVIRON['A']/
        $.nan: !IsNan {}
        $.missing: <@hard.yaml/missing.json
        $.outside: <@../secret.json
        $.linked: <@link.json
        $.own: $HISTORY['checks'].$RESPONSE['$.own']
    - name: known failure
      xfail: true
      GET: $LOCATION
      response_strings: [a]
    - name: form
      POST: /a
      request_headers: { content-type: application/x-www-form-urlencoded }
      data: { a: 1 }
    - name: perhaps
      skip: $ENVIRON['QUICK']
      GET: /a
      cert_validate: false
    - name: polls
      GET: /a
      poll:
        count: $ENVIRON['TRIES']
`;

const projectOf = (files) => new Project({ "features/support.mjs": SUPPORT, ...files });

test("a file becomes a feature that passes check", async () => {
  const project = projectOf({ "old/orders.yaml": ORDERS, "old/picture.png": Buffer.from([137, 0, 255]) });
  const { code, output } = await project.command(["import", "old/orders.yaml"]);
  expect(code, output).to.equal(0);
  expectGolden("import/gabbi", sections(Object.entries({ output, feature: project.read("features/orders.feature") })));
  expect(project.read("features/files/picture.png", "hex")).to.equal("8900ff");
  const checked = await project.command(["check"]);
  expect(checked.code, checked.output).to.equal(0);
});

test("what has no equal is pending, and listed with its place", async () => {
  const project = projectOf({ "old/hard.yaml": UNTRANSLATABLE, "secret.json": '"hidden"' });
  symlinkSync(project.path("secret.json"), project.path("old/link.json"));
  const { code, output } = await project.command(["import", "old/hard.yaml"]);
  expect(code, output).to.equal(1);
  const feature = project.read("features/hard.feature");
  expectGolden("import/gabbi-pending", sections(Object.entries({ output, feature })));
});

test("the one origin of a suite is printed, and not written", async () => {
  const project = projectOf({
    "a.yaml": "tests:\n- {name: a, GET: 'https://shop.test/a', response_headers: {link: 'https://shop.test/b'}}",
  });
  expect((await project.command(["import", "a.yaml"])).output).to.contain("https://shop.test");
  expect(project.read("features/a.feature")).to.contain('I GET "/a"').and.not.to.contain("shop.test");
});

test("a file that gabbi would refuse is refused with its place", async () => {
  const faults = {
    "tests:\n- GET: /a": "a.yaml:2:3: this test has no name",
    "tests:\n- name: a": "a.yaml:2:3: this test has no URL",
    "tests:\n- {name: a, GET: /a, PUT: /b}": "a.yaml:2:22: this test has a second method and URL",
    "tests:\n- {name: a, GET: /a, response_strings: a}": "a.yaml:2:22: expected a list",
  };
  for (const [text, message] of Object.entries(faults)) {
    const { code, output } = await projectOf({ "a.yaml": text }).command(["import", "a.yaml"]);
    expect([code, output.includes(message)], output).to.eql([2, true]);
  }
});
