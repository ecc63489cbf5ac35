import { after, beforeEach, test } from "node:test";
import { expect } from "chai";
import { FORMATTER, gherkin as g, Project, SUPPORT } from "../../helpers/project.mjs";
import { serve } from "./shop.mjs";

const project = new Project({
  "features/shapes/Author.json5": "{ id: Wildcard(Integer), name: Wildcard(String) }",
  "features/shapes/Book.json5":
    "{ id: Wildcard(UUID), title: Wildcard(String), author: Wildcard(Author), note: Optional(Wildcard(String)) }",
  "features/shapes/Loan.json5":
    "{ id: Wildcard(Integer), bookId: Wildcard(UUID), returnedAt: Nullable(Wildcard(DateTime)) }",
  "features/support.mjs": SUPPORT,
  "features/library.feature": g`
    Feature: Library
      Scenario: Authors
        When I GET "/authors"
        Then the response at "$" should be Each(Wildcard(Author))
      Scenario: Books
        When I GET "/books?authorId=1"
        Then the response at "$" should be Each(Wildcard(Book), { uniqueBy: "title" })
      Scenario: Add a book
        When I POST to "/books" with:
          """
          { title: "Emma", authorId: 1 }
          """
        Then the response at "$" should be Wildcard(Book)
      Scenario: Add a book with a note
        When I POST to "/books" with:
          """
          { title: "Ada", authorId: 1, note: "Signed" }
          """
        Then the response at "$" should be Wildcard(Book)
      @define
      Scenario: a book exists
        When I POST to "/books" with:
          """
          { title: "Book @{unique}", authorId: 1 }
          """
        Then I save "$" as "book"
      Scenario: Lend a book, and take it back
        Given a book exists
        When I POST to "/loans" with:
          """
          { bookId: @{book.id} }
          """
        Then the response at "$" should be { data: { ...Loan, id: Save("loan"), returnedAt: null } }
        When I POST to "/loans/@{loan}/return"
        Then the response at "$" should be { data: { ...Loan, id: @{loan}, returnedAt: Wildcard(DateTime) } }
      Scenario: Loans
        When I GET "/loans"
        Then the response at "$" should be { data: Each(Wildcard(Loan)) }
      Scenario: Reserve a book
        Given a book exists
        When I POST to "/reserve" with:
          """
          { bookId: @{book.id} }
          """
        Then the response status should be 202`,
});
const mock = await serve(project);
after(() => mock.stop());

const post = (path, body) =>
  fetch(mock.url + path, {
    method: "POST",
    body: JSON.stringify(body),
    headers: body && { "content-type": "application/json" },
  });
const add = async (path, body) => (await post(path, body)).json();
const read = async (path) => (await fetch(mock.url + path)).json();
beforeEach(() => post("/__contracts/reset"));

test("an id in a request gives the whole thing in the row, and filters by it", async () => {
  const author = (await read("/authors"))[4];
  const book = await add("/books", { title: "Ulysses", authorId: author.id });
  expect(book).to.eql({ id: book.id, title: "Ulysses", author });
  const found = await read(`/books?authorId=${author.id}`);
  expect(found).to.deep.include(book);
  expect(new Set(found.map((each) => each.author.id))).to.eql(new Set([author.id]));
});

test("a field that a list promises to be unique stays so", async () => {
  const statusOf = async (title) => (await post("/books", { title, authorId: 1 })).status;
  expect([await statusOf("Kim"), await statusOf("Kim"), await statusOf("Kip")]).to.eql([200, 501, 200]);
  const titles = (await read("/books")).map(({ title }) => title);
  expect(new Set(titles).size).to.equal(titles.length).and.be.above(20);
});

test("an action answers with its own row, and the list shows what it changed", async () => {
  const bookId = (await read("/books"))[3].id;
  const { id } = (await add("/loans", { bookId })).data;
  const { data } = await add(`/loans/${id}/return`);
  expect(data).to.include({ id, bookId });
  expect(data.returnedAt).to.be.a("string");
  expect((await read("/loans")).data).to.deep.include(data);
});

test("a saved body has the types that another scenario promises for it", async () => {
  const book = await add("/books", { title: "Nana", authorId: 1 });
  expect([(await post("/reserve", { bookId: book.id })).status, (await post("/reserve", { bookId: 7 })).status]).to.eql(
    [202, 501],
  );
});

test("the book of a run says that the mock answered", async () => {
  const args = ["--format", `"${FORMATTER}":"book.html"`];
  const { code, output } = await project.cucumber(args, { env: { CONTRACTS_BASE_URL: mock.url } });
  expect(code, output).to.equal(0);
  const book = project.read("book.html");
  expect(book).to.include("The mock answered, and not the real API.");
  expect(book.slice(book.indexOf('id="shapes"')), "a spread is a use of its shape").to.include('href="#post-loans"');
});
