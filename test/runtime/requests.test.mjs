import { expect } from "chai";
import { gherkin as g } from "../helpers/project.mjs";
import { json, startServer } from "../helpers/server.mjs";
import { suite } from "../helpers/suite.mjs";

const api = await startServer({ "/token": json({ id: "007", dots: "..", price: 1 }) });
const ipv6 = await startServer({}, { host: "::1" }).catch(() => undefined);
const BINARY = Buffer.from([0, 255, 13, 10, 128]);
const { passes, fails, checkMessages } = suite("requests", {
  baseUrl: api.url,
  files: {
    "features/data/blob.bin": BINARY,
    "features/data/note.txt": "hello ${name}",
    "features/data/body.json5": "{ name: '${name}', id: 7205759403792793601 } // sent as JSON",
  },
  env: { AMOUNT: "12" },
});
const only = (prefix) => {
  expect(api.received(prefix)).to.have.length(1);
  return api.received(prefix)[0];
};
const nothingSent = (prefix) => () => expect(api.received(prefix)).to.be.empty;
const formOf = ({ bytes, headers }) => new Response(bytes, { headers }).formData();

passes(
  "a body, a query, a form and an upload are for one request only",
  g`
    Given the query parameters are:
      | a | 1 |
    And the request body is:
      """
      { a: 1 }
      """
    When I POST "/leak/1"
    Given the file "../data/note.txt" is attached as "note"
    And the form fields are:
      | b | 2 |
    When I POST "/leak/2"
    And I POST "/leak/3"`,
  () => {
    const [first, second, third] = api.received("/leak/");
    expect([first.url, first.body, second.url]).to.eql(["/leak/1?a=1", '{"a":1}', "/leak/2"]);
    expect([third.url, third.body, third.headers["content-type"]]).to.eql(["/leak/3", "", undefined]);
  },
);

passes("escapes typed in a URL are left alone", 'When I GET "/s?q=a%20b&plus=a+b&raw=é x"', () =>
  expect(only("/s?").url).to.equal("/s?q=a%20b&plus=a+b&raw=%C3%A9%20x"),
);

passes(
  "a variable in a URL is encoded exactly once",
  g`
    Given the variables are:
      | plus    | x+y   |
      | hash    | #1    |
      | percent | 5%    |
      | slash   | a/b   |
      | escape  | a%20b |
    And the query parameters are:
      | q   | @{plus} @{percent} |
      | q   | @{escape}          |
      | a&b | =                  |
    When I GET "/once/@{slash}/@{hash}?p=@{plus}&r=@{percent}"`,
  () => expect(only("/once").url).to.equal("/once/a%2Fb/%231?p=x%2By&r=5%25&q=x%2By%205%25&q=a%2520b&a%26b=%3D"),
);

passes(
  "a variable that begins the URL is a URL",
  g`
    Given the variable "path" is "/begins/a%20b?x=1"
    When I GET "@{path}"
    And I GET "@{api.url}/begins/absolute"
    And I GET "@{api.scheme}://@{api.host}/begins/parts"`,
  () =>
    expect(api.received("/begins").map(({ url }) => url)).to.eql([
      "/begins/a%20b?x=1",
      "/begins/absolute",
      "/begins/parts",
    ]),
);

passes(
  "numbers are sent with their own digits, and text stays text",
  g`
    Given the variable "code" is "007"
    And the variables are:
      | quoted | "007"               |
      | bare   | 007                 |
      | big    | 7205759403792793601 |
    When I POST to "/digits" with:
      """
      { "id": 7205759403792793601, "price": 4.0, rest: [@{code}, @{quoted}, @{bare}, @{big}, "@{big}"],
        env: [@{env.AMOUNT}, Number(@{env.AMOUNT})] }
      """`,
  () =>
    expect(only("/digits").body).to.equal(
      '{"id":7205759403792793601,"price":4.0,"rest":["007","007","007",7205759403792793601,"7205759403792793601"],"env":["12",12]}',
    ),
);

passes(
  "a saved value is data, whatever it holds",
  g`
    Given the variable "tricky" is '", admin: true, x: "$@{env.AMOUNT}'
    When I POST "/data" with:
      """
      { name: "@{tricky}" }
      """`,
  () => expect(JSON.parse(only("/data").body)).to.eql({ name: '", admin: true, x: "${env.AMOUNT}' }),
);

fails(
  "an unknown variable in a URL",
  g`
    Given the variable "userId" is 5
    When I DELETE "/users/@{usrId}"`,
  nothingSent("/users"),
);
fails("an environment variable that is not set", g`When I DELETE "/unset/@{env.NOT_SET}"`, nothingSent("/unset"));
fails(
  "a variable that would climb the path",
  g`
    When I GET "/token"
    And I DELETE "/climb/a/@{response.body.dots}"`,
  nothingSent("/climb"),
);
fails(
  "a wildcard in a request body",
  g`
    When I POST "/wild" with:
      """
      { id: Wildcard(Integer) }
      """`,
  nothingSent("/wild"),
);
fails(
  "a syntax error in a request body",
  g`
    Given the request body is:
      """
      { a: 1
        b: 2 }
      """`,
);

passes(
  "a doc string that is marked as text or XML is sent as written",
  g`
    Given the variable "name" is "Zoë"
    When I POST "/marked/xml" with:
      """xml
      <a>@{name}</a>
      """
    And I POST "/marked/text" with:
      """text
      { a: 1, }
      """
    Given the raw request body is:
      """
      { broken: @{name}
      """
    When I POST "/marked/raw"`,
  () =>
    expect(api.received("/marked").map(({ headers, body }) => [headers["content-type"], body])).to.eql([
      ["application/xml", "<a>Zoë</a>"],
      ["text/plain; charset=utf-8", "{ a: 1, }"],
      ["application/json", "{ broken: ${name}"],
    ]),
);

passes(
  "a JSON file is read like a doc string, and any other is sent byte for byte",
  g`
    Given the variable "name" is "Ada"
    And the request body is the file "../data/body.json5"
    When I PUT "/file/json"
    Given the request body is the file "../data/blob.bin"
    When I PUT "/file/binary"
    Given the request body is the file "../data/note.txt"
    When I PUT "/file/text"`,
  () => {
    expect(only("/file/json").body).to.equal('{"name":"Ada","id":7205759403792793601}');
    expect(only("/file/binary").bytes).to.eql(BINARY);
    expect(only("/file/text").body).to.equal("hello ${name}");
  },
);

passes(
  "a content type that the feature sets is kept",
  g`
    Given the request header "content-TYPE" is "application/merge-patch+json"
    When I PATCH "/typed" with:
      """
      { a: null }
      """`,
  () => expect(only("/typed").headersDistinct["content-type"]).to.eql(["application/merge-patch+json"]),
);

passes(
  "form fields are text, and are URL-encoded",
  g`
    Given the form fields are:
      | name | Zoë & co |
      | code | 007      |
      | code | "x"      |
    When I POST "/form"`,
  () => {
    expect(only("/form").headers["content-type"]).to.equal("application/x-www-form-urlencoded");
    expect(only("/form").body).to.equal("name=Zo%C3%AB+%26+co&code=007&code=%22x%22");
  },
);

for (const [index, type] of ["", "multipart/form-data", "multipart/form-data; boundary=MINE"].entries()) {
  passes(
    `an upload has a boundary under the content type "${type}"`,
    g`
      Given the request header "${type ? "Content-Type" : "X-Other"}" is "${type}"
      And the form fields are:
        | caption | é |
      And the file "../data/blob.bin" is attached as "blob"
      And the file "../data/note.txt" is attached as "note" with type "text/x-note"
      When I POST "/upload/${index}"`,
    async () => {
      const form = await formOf(only(`/upload/${index}`));
      expect(Buffer.from(await form.get("blob").arrayBuffer())).to.eql(BINARY);
      expect([form.get("caption"), form.get("note").name, form.get("note").type]).to.eql([
        "é",
        "note.txt",
        "text/x-note",
      ]);
    },
  );
}

fails(
  "two bodies",
  g`
    Given the form fields are:
      | a | 1 |
    When I POST "/two" with:
      """
      {}
      """`,
  nothingSent("/two"),
);
fails(
  "a raw body after another",
  g`
    Given the request body is the file "../data/note.txt"
    And the raw request body is:
      """
      x
      """`,
);
fails(
  "a query that no request uses",
  g`
    When I GET "/late"
    Given the query parameters are:
      | page | 2 |`,
);
fails("a body file that is not there", 'Given the request body is the file "../data/body.json"');
fails("an upload that is not there", 'Given the file "photo.png" is attached as "photo"');
fails("an upload from outside the project", 'Given the file "../../../x.png" is attached as "a" with type "image/png"');
fails(
  "a query table with three columns",
  g`
    Given the query parameters are:
      | a | 1 | 2 |`,
);
fails("form fields without their table", "Given the form fields are:");

passes(
  "headers repeat, replace each other, and can be withheld",
  g`
    Given the request header "X-Once" is "old"
    And the request headers are:
      | x-once | new             |
      | X-Many | 1               |
      | X-Many | 2               |
      | Host   | api.example.com |
    And the request header "Accept" is not sent
    When I GET "/headers/1"
    And I PROPFIND "/headers/2"`,
  () => {
    for (const { headersDistinct: sent } of [only("/headers/1"), only("/headers/2")]) {
      expect(sent).to.deep.include({ "x-once": ["new"], "x-many": ["1", "2"], host: ["api.example.com"] });
      expect(sent).not.to.have.property("accept");
    }
    expect(only("/headers/2").method).to.equal("PROPFIND");
  },
);

fails(
  "a line break in a header value",
  g`
    Given the variable "name" is "a\r\nX-Admin: yes"
    And the request header "X-Name" is "@{name}"
    When I GET "/break"`,
  nothingSent("/break"),
);
fails("an unknown variable in a header", g`Given the request header "X-Name" is "@{nam}"`);
fails(
  "an unknown variable in a table of headers",
  g`
    Given the request headers are:
      | X-Name | Dear @{name} |`,
);
fails("withholding the host", 'Given the request header "Host" is not sent');

passes(
  "passwords and tokens",
  g`
    Given I authenticate as "Zoë" with password "a:b"
    When I GET "/auth/basic"
    Given I use the bearer token "abc.def"
    When I GET "/auth/bearer"`,
  () => {
    expect(only("/auth/basic").headers.authorization).to.equal(`Basic ${Buffer.from("Zoë:a:b").toString("base64")}`);
    expect(only("/auth/bearer").headers.authorization).to.equal("Bearer abc.def");
  },
);
fails("a password that is not set", g`Given I authenticate as "ada" with password "@{env.NOT_SET}"`);
fails("a token that was never saved", g`Given I use the bearer token "@{token}"`);

passes(
  "a path in the API's address is a prefix",
  g`
    Given the API is at "${api.url}/prefix/v1/"
    When I GET "/a"
    Given the API is at "${api.url}/prefix/v2"
    When I GET "b?c=1"`,
  () => expect(api.received("/prefix").map(({ url }) => url)).to.eql(["/prefix/v1/a", "/prefix/v2/b?c=1"]),
);
if (ipv6) {
  passes("an IPv6 address", `Given the API is at "${ipv6.url}"\nWhen I GET "/six"`, () =>
    expect(ipv6.received("/six")).to.have.length(1),
  );
}
fails("an address without a scheme", 'Given the API is at "localhost:3000"');

passes(
  "a request as on the wire",
  g`
    Given the variable "quote" is '"'
    When I send the request:
      """
      POST /wire/1?a=@{quote} HTTP/1.1
      Content-Type: application/json
      X-Only-Here: yes

      {"a": "@{quote}", "b": 4.0}
      """
    And I GET "/wire/2"`,
  () => {
    expect(only("/wire/1")).to.include({ method: "POST", url: "/wire/1?a=%22", body: '{"a":"\\"","b":4.0}' });
    expect(api.received("/wire").map(({ headers }) => headers["x-only-here"])).to.eql(["yes", undefined]);
  },
);
fails(
  "a body with no blank line before it",
  g`
    When I send the request:
      """
      POST /wire
      {"a": 1}
      """`,
);

passes(
  "a GraphQL query with variables",
  g`
    Given the GraphQL variables are:
      """
      { id: 9007199254740993 }
      """
    When I send the GraphQL query to "/graphql":
      """
      query ($id: ID!) { post(id: $id) { title } }
      """`,
  () =>
    expect(only("/graphql").body).to.equal(
      '{"query":"query ($id: ID!) { post(id: $id) { title } }","variables":{"id":9007199254740993}}',
    ),
);
fails(
  "a GraphQL variable given twice",
  g`
    Given the GraphQL variables are:
      | id | 1 |
      | id | 2 |`,
);
fails(
  "an unknown variable in a GraphQL query",
  g`
    When I send the GraphQL query to "/never":
      """
      { post(id: @{id}) { title } }
      """`,
  nothingSent("/never"),
);

checkMessages();
