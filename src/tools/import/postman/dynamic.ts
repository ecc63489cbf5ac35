import { type MarkedText, mark } from "../common/marked-text";

const UUID = mark("random.uuid");

/** Postman's dynamic variables that are new at each use here too. */
export const FRESH = new Map<string, MarkedText>([
  ["$guid", UUID],
  ["$randomUUID", UUID],
  ["$isoTimestamp", mark("now")],
  ["$timestamp", mark("timestamp")],
  ["$randomInt", mark("random.integer")],
  ["$randomEmail", `${UUID}@example.com`],
  ["$randomExampleEmail", `${UUID}@example.com`],
  ["$randomUserName", `user-${UUID}`],
  ["$randomPassword", UUID],
]);

/** One value that Postman could have made, where a contract has no way to make another at each run. */
export const SAMPLES = new Map(
  Object.entries({
    AlphaNumeric: "k",
    Boolean: "true",
    City: "Lisbon",
    Color: "teal",
    CompanyName: "Example Ltd",
    Country: "Portugal",
    CountryCode: "PT",
    FirstName: "Ada",
    FullName: "Ada Lovelace",
    JobTitle: "Engineer",
    LastName: "Lovelace",
    LoremParagraph: "Lorem ipsum dolor sit amet. Sed do eiusmod tempor.",
    LoremSentence: "Lorem ipsum dolor sit amet.",
    LoremWord: "lorem",
    LoremWords: "lorem ipsum dolor",
    PhoneNumber: "202-555-0142",
    Price: "19.99",
    ProductName: "Small Wooden Chair",
    StreetAddress: "12 Harbour Street",
    Url: "https://example.com",
    Word: "harbour",
    Words: "quiet harbour",
  }).map(([name, value]) => [`$random${name}`, value]),
);
