import { test } from "node:test";
import { expect } from "chai";
import { endpointOf, looksLikeIdentifier, routeOf } from "../../dist/plan/route.js";
import { planOf, plansIn } from "../helpers/plans.mjs";

test("an identifier in a path is a parameter, and a word with a digit is not", () => {
  const values = `7 42.json ord_123 cus_NffrFeUfNV2Hib 01ARZ3NDEKTSV4RRFFQ69G5FAV 2024-05-01 2024-05-01T10:00:00Z INV-2024-1
    user-1 123e4567-e89b-12d3-a456-426614174000 507f1f77bcf86cd799439011 ada@example.com 42-a-title`;
  const names =
    "v2 2fa 3ds oauth1 s3 i18n 1.0 api_v2 verify_2fa login_oauth2 sha-256 utf-8 top-10 2-factor me sign-in k8s ec2instances";
  expect(values.split(/\s+/).filter((each) => !looksLikeIdentifier(each))).to.eql([]);
  expect(names.split(" ").filter(looksLikeIdentifier)).to.eql([]);
});

test("an endpoint leaves out the origin and the query, and keeps a version at its start", () => {
  const named = (url) => endpointOf(routeOf("GET", url));
  expect(named("http://a.test/orders/ord_1/lines/${line.id}?page=2")).to.equal("GET /orders/{id}/lines/{id}");
  expect(named("/2010-04-01/days/2024-05-01")).to.equal("GET /2010-04-01/days/{id}");
  expect(named("/a/${")).to.equal("GET /a/${");
});

test("a literal in a 404 is a value of the parameter beside it, unless some contract finds it", () => {
  const get = (path, status) => `Scenario: S\nWhen I GET "${path}"\nThen the response status should be ${status}\n`;
  const text = [
    get("/pages/${slug}", 200),
    get("/pages/nope", 404),
    get("/pages/new", 404),
    get("/pages/new", 200),
    get("/gone/x", 404),
  ];
  expect(plansIn(text.join("")).map(({ exchanges }) => endpointOf(exchanges[0].route))).to.eql(
    ["/pages/{id}", "/pages/{id}", "/pages/new", "/pages/new", "/gone/x"].map((path) => `GET ${path}`),
  );
});

test("a route starts from the API's address, and a link has none", () => {
  const { exchanges } = planOf(
    `Given the variable "owner" is "ada"
     When I GET "http://a.test/v1/users/\${owner}"
     And I GET "http://b.test/v1/users"
     And I GET "\${next}"`,
    { baseUrl: "http://a.test/v1" },
  );
  expect(exchanges.map(({ route, otherHost }) => [route && endpointOf(route), otherHost])).to.eql([
    ["GET /users/{id}", undefined],
    ["GET /v1/users", "http://b.test"],
    [undefined, undefined],
  ]);
});
