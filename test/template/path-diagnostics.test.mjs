import { test } from "node:test";
import { expect } from "chai";
import { diagnosePath, firstItemWithoutMatch } from "../../dist/json/path-diagnostics.js";
import { parseQuery } from "../../dist/json/query.js";

const BODY = {
  users: [
    { id: 7, name: "Ada", role: "admin", password: "x", address: { city: "Oslo" }, tags: ["a"], pets: [{ id: 1 }] },
    { id: 8, name: "Bo", address: { city: "Rome" }, tags: [], pets: [] },
  ],
  owner: { name: "Ada", token: "t", line1: { a: 1 } },
  authorId: 7,
  manager: null,
  errors: [],
  message: "Fine",
  meta: { "a.b": 1 },
  links: {},
};

function why(path, seeksAbsence) {
  const query = parseQuery(path);
  expect(query.locate(BODY), path).to.eql([]);
  return diagnosePath(query, BODY, seeksAbsence);
}

test("a path that has gone astray says what to write", () => {
  for (const [path, advice] of [
    ["usrs[*]", "mean $.users?"],
    ["sers[0].id", "mean $.users?"],
    ["Users[?@.id == 7]", "mean $.users?"],
    ["users[*].adress.city", "mean $.users[0].address?"],
    ["$..adress.city", "mean $.users[0].address?"],
    ["users.password", "write $.users[*].password"],
    ["users.0.role", "write $.users[0]"],
    ["$.*.role", "write $.users[*].role"],
    ["owner[0].token", "$.owner is an object"],
    ["owner[*].token", "$.owner is an object"],
    ["owner[?@.name == 'Ada']", "$.owner is an object"],
    ["address.city", "mean $.users[0].address?"],
    ["data.users[*].password", "mean $.users?"],
    ["users[?@.nme == 'Bo']", "mean name?"],
    ["users[?@.city == 'Oslo']", "mean $.users[0].address.city?"],
    ["users[?@.id == $.autorId]", "mean authorId?"],
    ["users[?@.id == '8']", "misses $.users[1] only by a type"],
    ["users[?@.id > '7']", "misses $.users[1] only by a type"],
    ["users[?@.tags == 'a']", "misses $.users[0] only by a type"],
    ["users[?@.name.length > 0]", "length(@.name)"],
    ["response.body.message", "begin it with $.message"],
    ["meta.a.b", "mean $.meta['a.b']?"],
    ["users.secret", "[0] or [*]"],
    ["users[*].pasword", "mean password?"],
    ["$..passwrod", "mean password?"],
  ]) {
    for (const seeksAbsence of [true, false]) expect(why(path, seeksAbsence), path).to.include(advice);
  }
  expect(why("users[*].rol")).to.include("mean role?");
});

test("a path that finds nothing where nothing is, has not", () => {
  for (const path of [
    ...["errors[*].code", "errors[0].code", "errors.email", "errors[?@.code == 1]", "links[0]", "users[5].id"],
    ...[
      "manager.name",
      "manager[*]",
      "authorId.name",
      "author.name",
      "data.code",
      "body.code",
      "fault.message",
      "owner.line2.a",
    ],
    ...["users[?@.name == 'Cy'].id", "users[?@.deleted]", "users[?@.id == 9]", "users[*].tags[?@ == 'b']"],
    ...["password", "users[*].secret", "users[*].tag", "users[*].passwords", "author_id", "$..secret", "users[1].role"],
  ]) {
    expect(why(path, true), path).to.equal(undefined);
  }
});

test("what is below [*] must be in every item", () => {
  for (const [path, lacking] of [
    ["users[*].role", "$.users[1]"],
    ["users[0:2].role", "$.users[1]"],
    ["users[?@.id > 0].role", "$.users[1]"],
    ["$..users[*].role", "$.users[1]"],
    ["users[*].tags[0]", "$.users[1]"],
    ["users[*].tags[?@ == 'a']", "$.users[1]"],
    ["users[*].address.city"],
    ["users[*].pets[*].id"],
    ["users[?@.role].role"],
    ["users[?@.id == 7]"],
    ["$..role"],
  ]) {
    expect(firstItemWithoutMatch(parseQuery(path), BODY), path).to.equal(lacking);
  }
});
