/** The lists of values that a project allows: `extensions.xml` in BCF 3.0, and a schema's enumerations before that. */
import type { BCFElement, BCFExtensions, BCFTopic } from "../types";
import { append, childrenOf, element, select, textOf } from "./xml";

export const EXTENSIONS_XML = "extensions.xml";
export const EXTENSIONS_XSD = "extensions.xsd";

type ListName = keyof BCFExtensions;

/** Each list's place in the XML, in the schema's order, and its type in the older schema. */
const LISTS: [name: ListName, path: string, type: string][] = [
  ["types", "TopicTypes/TopicType", "TopicType"],
  ["statuses", "TopicStatuses/TopicStatus", "TopicStatus"],
  ["priorities", "Priorities/Priority", "Priority"],
  ["labels", "TopicLabels/TopicLabel", "TopicLabel"],
  ["users", "Users/User", "UserIdType"],
  ["snippetTypes", "SnippetTypes/SnippetType", "SnippetType"],
  ["stages", "Stages/Stage", "Stage"],
];

const isSchema = (root: BCFElement): boolean => root.name !== "Extensions";

/** "xs:", or whatever else the schema calls its own namespace. */
const prefixOf = ({ name }: BCFElement): string => name.slice(0, name.indexOf(":") + 1);

function restrictionOf(schema: BCFElement, type: string): BCFElement | undefined {
  const xs = prefixOf(schema);
  const found = select(schema, `${xs}redefine/${xs}simpleType`).find(({ attributes }) => attributes.name === type);
  return found && select(found, `${xs}restriction`)[0];
}

export function readExtensions(root: BCFElement): BCFExtensions {
  const valuesOf = (path: string, type: string): string[] => {
    if (!isSchema(root)) return select(root, path).map(textOf);
    const restriction = restrictionOf(root, type) ?? element("");
    return select(restriction, `${prefixOf(root)}enumeration`).map(({ attributes }) => attributes.value ?? "");
  };
  return joinExtensions([Object.fromEntries(LISTS.map(([name, path, type]) => [name, valuesOf(path, type)]))]);
}

type LooseLists = { [Name in ListName]?: (string | undefined)[] };

/** Each value once, without empty values and lists. */
export function joinExtensions(all: readonly (LooseLists | undefined)[]): BCFExtensions {
  const lists = LISTS.map(([name]) => {
    const values = all.flatMap((lists) => lists?.[name] ?? []).flatMap((value) => value?.trim() || []);
    return [name, [...new Set(values)]] as const;
  });
  return Object.fromEntries(lists.filter(([, values]) => values.length > 0));
}

export function valuesUsedBy(topic: Partial<BCFTopic>): LooseLists {
  const authors = topic.comments?.flatMap(({ author, modifiedAuthor }) => [author, modifiedAuthor]) ?? [];
  return {
    types: [topic.type],
    statuses: [topic.status],
    priorities: [topic.priority],
    labels: topic.labels,
    users: [topic.creationAuthor, topic.modifiedAuthor, topic.assignedTo, ...authors],
    snippetTypes: [topic.snippet?.type],
    stages: [topic.stage],
  };
}

export function emptySchema(): BCFElement {
  const redefine = element("redefine", { schemaLocation: "markup.xsd" });
  return element("schema", { xmlns: "http://www.w3.org/2001/XMLSchema" }, redefine);
}

function addToSchema(schema: BCFElement, type: string, values: string[]): void {
  const xs = prefixOf(schema);
  let restriction = restrictionOf(schema, type);
  if (!restriction) {
    restriction = element(`${xs}restriction`, { base: type });
    Object.assign(
      append(schema, `${xs}redefine/${xs}simpleType`),
      element(`${xs}simpleType`, { name: type }, restriction),
    );
  }
  for (const value of values) restriction.children.push(element(`${xs}enumeration`, { value }));
}

/** Returns whether the lists were out of the schema's order, as some programs write them. */
function sortLists(root: BCFElement): boolean {
  const rank = ({ name }: BCFElement): number => LISTS.findIndex(([, path]) => path.startsWith(`${name}/`));
  const lists = childrenOf(root).filter((child) => rank(child) >= 0);
  const sorted = lists.toSorted((a, b) => rank(a) - rank(b));
  root.children = [...sorted, ...childrenOf(root).filter((child) => rank(child) < 0)];
  return sorted.some((list, i) => list !== lists[i]);
}

/**
 * Adds the values that a file lacks, and returns whether it has changed. In a schema, a type that lists nothing allows
 * anything, so a value that is only `used` starts no list there.
 */
export function addExtensions(root: BCFElement, offered: BCFExtensions, used: BCFExtensions): boolean {
  const listed = readExtensions(root);
  const wanted = joinExtensions([offered, used]);
  let hasAdded = false;
  for (const [name, path, type] of LISTS) {
    const values = wanted[name]?.filter((value) => !listed[name]?.includes(value)) ?? [];
    if (values.length === 0 || (isSchema(root) && !listed[name] && !offered[name])) continue;
    if (isSchema(root)) addToSchema(root, type, values);
    else for (const value of values) append(root, path).children.push(value);
    hasAdded = true;
  }
  return (!isSchema(root) && sortLists(root)) || hasAdded;
}
