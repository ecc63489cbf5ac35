import { lowerCaseWords } from "../../text/names";
import type { TypeName } from "../bind/type-names";
import { hashOf, type Place, pick } from "./place";

const PEOPLE = ["Ada Lovelace", "Grace Hopper", "Alan Turing", "Mary Somerville", "Charles Babbage"];
const WORDS = ["alpha", "bravo", "delta", "echo", "lima", "sierra", "tango"];
const partOfNames = (index: number): string[] => PEOPLE.map((person) => person.split(" ")[index] as string);
const HANDLES = partOfNames(0).map((name) => name.toLowerCase());

/** In each table the first row wins whose pattern is found in the field's name, spelt as "created at". */
const TYPES: [RegExp, TypeName][] = [
  [/\b(uuid|guid)$/, "UUID"],
  [/\be ?mail( address)?$/, "Email"],
  [/\b(url|uri|href|link|website|homepage|avatar|image|photo|picture)$/, "URL"],
  [/( at|\b(time|timestamp|created|updated|modified|expires))$/, "DateTime"],
  [/\b(date|birthday|dob)\b| on$/, "Date"],
  [/\bip( address)?$/, "IPv4"],
  [/^(is|has|can) |\b(enabled|active|verified|ok|success)$/, "Boolean"],
  [/\b(id|count|total|quantity|age|size|page|year|length)$/, "Integer"],
  [/\b(price|amount|cost|balance|lat|latitude|lng|lon|longitude)$/, "Number"],
];

const TEXTS: [RegExp, string[]][] = [
  [/\b(first|given) ?name$/, partOfNames(0)],
  [/\b(last|family|sur) ?name$/, partOfNames(1)],
  [/\b(user ?name|handle|login|nickname)$/, HANDLES],
  [/\bfile ?(name)?$/, ["report.pdf", "notes.txt", "photo.png"]],
  [/\b(company|organi[sz]ation)( name)?$/, ["Example Ltd", "Sample & Sons"]],
  [/\b(product|item|categor(y|ie)|tag|label|project|cart)s? name$/, ["Notebook", "Desk lamp", "Teapot"]],
  [/\b(name|author|owner)$/, PEOPLE],
  [/\b(title|subject|heading|headline)$/, ["Getting started", "Notes from the field", "A second look"]],
  [
    /\b(text|body|description|summary|comment|message|content|note|bio|detail)$/,
    ["A few words about it.", "More to follow soon."],
  ],
  [/\b(error|reason)$/, ["Something went wrong"]],
  [/\b(phone|mobile|tel)( number)?$/, ["+1 202 555 0143", "+1 202 555 0178"]],
  [/\b(street|address)$/, ["12 High Street", "7 Mill Lane"]],
  [/\b(city|town)$/, ["London", "Lisbon", "Nairobi"]],
  [/\bcountry( code)?$/, ["GB", "PT", "KE"]],
  [/\b(zip|post|postal) ?(code)?$/, ["10115", "94103"]],
  [/\bcurrency( code)?$/, ["EUR", "USD", "GBP"]],
  [/\b(language|locale|lang)$/, ["en", "fr", "de"]],
  [/\btime ?zone$/, ["Europe/London", "Asia/Tokyo"]],
  [/\bcolou?r$/, ["green", "blue", "red"]],
  [/\b(status|state)$/, ["active", "pending"]],
  [/\bversion$/, ["1.0.0", "1.1.0"]],
  [/\bslug$/, ["getting-started", "a-second-look"]],
  [/\b(tag|label|category)$/, ["news", "howto", "travel"]],
];

/** The first value, and how far the variants range from it. */
const NUMBERS: [RegExp, first: number, range: number][] = [
  [/\b(price|amount|cost|balance|total|subtotal|fee)$/, 19.5, 500],
  [/\b(lat|latitude)$/, 51.5, 30],
  [/\b(lng|lon|longitude)$/, -0.25, 90],
  [/\bage$/, 36, 40],
  [/\byear$/, 2026, 5],
  [/\b(rating|stars|score)$/, 4, 2],
  [/\bstatus( code)?$/, 200, 5],
  [/\b(count|quantity|qty|size|likes|views|stock|length|limit)$/, 3, 50],
];

const MOST_NAMES = 5000;

/** Gives a name's row. It remembers them, since a mock asks at each request. */
function lookUpIn<Row extends [RegExp, ...unknown[]]>(table: Row[]): (place: Place) => Row | undefined {
  const rows = new Map<string, Row | undefined>();
  return ({ holder, name }) => {
    const key = name === "name" ? `${holder} name` : name;
    if (rows.size > MOST_NAMES) rows.clear();
    if (!rows.has(key)) {
      const words = lowerCaseWords(key);
      // The items of "tags" are each a tag.
      rows.set(
        key,
        table.find(([pattern]) => pattern.test(words) || pattern.test(words.replace(/s$/, ""))),
      );
    }
    return rows.get(key);
  };
}

const [typeRow, textRow, numberRow] = [lookUpIn(TYPES), lookUpIn(TEXTS), lookUpIn(NUMBERS)];

export function typeFor(place: Place): TypeName {
  return typeRow(place)?.[1] ?? "String";
}

/** Past the end of a list, a number keeps the variants apart. */
function sample(samples: string[], variant: number): string {
  return pick(samples, variant) + (variant < samples.length ? "" : String(variant));
}

export function personFor({ variant }: Place): string {
  return sample(HANDLES, variant);
}

export function textFor(place: Place): string {
  const { name, variant, choice } = place;
  const samples = textRow(place)?.[1];
  if (samples) return choice < samples.length ? pick(samples, variant) : sample(samples, variant);
  if (!/\b(id|token|key|secret|hash|code|etag|sku|ref|session|cursor)s?$/.test(lowerCaseWords(name)))
    return sample(WORDS, variant);
  return [1, 2].map((half) => hashOf(`${half} ${name} ${variant}`).toString(36).padStart(7, "k")).join("");
}

export function numberFor(place: Place): number {
  const [, first = 1, range = Number.POSITIVE_INFINITY] = numberRow(place) ?? [];
  return first + (place.choice < range ? place.variant % range : place.variant);
}
