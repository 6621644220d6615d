// Turns a camera file's text into fields, by its syntax alone.
import { EdgewiseError } from "../../model/errors";
import { extensionOf } from "../../model/paths";
import { parseJson } from "../../model/text/json";
import { Fields, type Entry } from "./fields";

/** A larger file is no calibration, and would take seconds to parse. */
const MOST_CHARACTERS = 1 << 18;

async function parseYaml(text: string, name: string): Promise<unknown> {
  const { parseAllDocuments } = await import("yaml");
  // OpenCV's first line, tabs, and keys with no space after the colon are not quite YAML.
  const standard = text
    .replace(/^[ \t]*%YAML.*/m, "")
    .replaceAll("\t", "  ")
    .replace(/!!opencv-\S+/g, "")
    .replace(/^([ \t]*[\w.]+):(?=\S)/gm, "$1: ");
  const documents = parseAllDocuments(standard, { schema: "failsafe", logLevel: "silent" });
  const [document] = documents.filter(({ contents }) => contents && "items" in contents);
  const line = document?.errors[0]?.linePos?.[0].line;
  const refusal = new EdgewiseError(
    `${name}${line ? `, line ${line}` : ""}: This is not valid YAML. Check its indents, brackets and repeated keys.`,
  );
  if (document?.errors.length) throw refusal;
  try {
    return document?.toJS();
  } catch {
    throw refusal;
  }
}

/** OpenCV's XML, in which an element holds numbers, or a matrix with its `data`. */
function xmlEntries(text: string): Entry[] {
  let matrix = "";
  return [...text.matchAll(/<(\w+)\b[^<>]*>([^<]*)/g)].flatMap(([, key, value]) => {
    if (value.trim() === "") matrix = key;
    return value.trim() === "" || /^(rows|cols|dt)$/.test(key)
      ? []
      : { key: key === "data" ? matrix : key, value };
  });
}

/** Lines of "key: values" or "key = values", and headings with their numbers below. */
function lineEntries(text: string): Entry[] {
  const entries: { key: string; value: string; line: number }[] = [];
  let prefix = "";
  text.split("\n").forEach((whole, index) => {
    const line = whole.replace(/^\s*;.*|#.*/, "").trim();
    const [, key, value = ""] = /^([a-z][\w .-]{0,80})(?:[=:](.*))?$/i.exec(line) ?? [];
    const last = entries.at(-1);
    // ROS writes both cameras of a pair to one file, in sections with the same keys.
    if (/^\[[a-z][^\]]*\]$/i.test(line)) prefix = /right/i.test(line) ? "right " : "";
    else if (key) entries.push({ key: prefix + key.trim(), value, line: index + 1 });
    else if (last && /^[-+.\d[\]]/.test(line)) last.value += ` ${line}`;
  });
  return entries;
}

export function linesOf(text: string, name: string): Fields {
  return new Fields(text.length > MOST_CHARACTERS ? [] : lineEntries(text), name);
}

/** Absent if the text is not JSON, XML or YAML. */
export async function treeOf(text: string, name: string): Promise<Fields | undefined> {
  if (/^(\s|\/\/.*\n)*\{/.test(text.slice(0, 4096)))
    return Fields.of(parseJson(new TextEncoder().encode(text), name), name);
  if (text.length > MOST_CHARACTERS) return undefined;
  if (text.trimStart().startsWith("<")) return new Fields(xmlEntries(text), name);
  const isYaml = /^\.ya?ml$/.test(extensionOf(name)) || /^%YAML|^\w+: *\n +[a-z_]+: /m.test(text);
  return isYaml ? Fields.of(await parseYaml(text, name), name) : undefined;
}

export interface NamedBytes {
  readonly bytes: Uint8Array;
  readonly name: string;
}
