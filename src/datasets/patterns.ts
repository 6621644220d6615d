import { childPath, hasOneSpelling, relativePath, resolvePath } from "../model/paths";
import type { Listings } from "./listings";
import { isCameraRole, SINGLE_ROLES, type Role, type SceneFiles, type SingleRole } from "./scene";

/**
 * Where each role's files lie. `{name}` stands for the part of a name that a scene's files share,
 * and `*` for any part. Of several patterns, the first that finds a file wins; for depth, all count.
 */
export type ScenePatterns = Readonly<Partial<Record<Role, string | readonly string[]>>>;

type Bindings = Readonly<Record<string, string>>;

const WILDCARD = /(\{[a-z]\w*\}|\*)/i;
/** The text as a regular expression that matches only itself. */
export const escaped = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");

export function wildcardsOf(pattern: string): string[] {
  return pattern.split(WILDCARD).filter((_, index) => index % 2 === 1);
}

export function placeholdersOf(pattern: string): string[] {
  return [...new Set(wildcardsOf(pattern).flatMap((card) => (card === "*" ? [] : card.slice(1, -1))))];
}

/** For names in their composed Unicode form, which `normalize()` gives. */
export function compilePattern(pattern: string, bound: Bindings = {}): RegExp {
  const seen = new Set<string>();
  const parts = pattern
    .normalize()
    .split(WILDCARD)
    .map((part, index) => {
      if (index % 2 === 0) return escaped(part);
      if (part === "*") return "[^/]*";
      const name = part.slice(1, -1);
      if (Object.hasOwn(bound, name)) return escaped(bound[name]);
      if (seen.has(name)) return `\\k<${name}>`;
      seen.add(name);
      return `(?<${name}>[^/]+)`;
    });
  return new RegExp(`^${parts.join("")}$`, "i");
}

/** Whether the last parts of a path fit a pattern, such as "depth_zoe/*". */
export function endsLike(path: string, pattern: string): boolean {
  return compilePattern(pattern).test(
    path.split("/").slice(-pattern.split("/").length).join("/").normalize(),
  );
}

interface Found {
  readonly path: string;
  readonly bound: Bindings;
}

async function expand(listings: Listings, start: Found, pattern: string, role: Role): Promise<Found[]> {
  let found = [start];
  const segments = pattern.split("/");
  for (const [index, segment] of segments.entries()) {
    const isLast = index === segments.length - 1;
    const step = async ({ path, bound }: Found): Promise<Found[]> => {
      if (!isLast && !WILDCARD.test(segment) && hasOneSpelling(segment))
        return [{ path: resolvePath(path, segment), bound }];
      const { folders, rasters, otherFiles } = await listings.of(path);
      const matcher = compilePattern(segment, bound);
      return (!isLast ? folders : isCameraRole(role) ? [...otherFiles, ...rasters] : rasters).flatMap(
        (name) => {
          const match = matcher.exec(name.normalize());
          return match ? { path: childPath(path, name), bound: { ...bound, ...match.groups } } : [];
        },
      );
    };
    found = (await Promise.all(found.map(step))).flat();
  }
  return found;
}

export function patternsFor(patterns: ScenePatterns, role: Role): readonly string[] {
  return [patterns[role] ?? []].flat();
}

/** The placeholders that tell scenes apart: those of the first pattern for depth, truth or image. */
export function sceneKeysOf(patterns: ScenePatterns): string[] {
  const [first = ""] = (["depth", "truth", "image"] as const).flatMap((role) => patternsFor(patterns, role));
  return placeholdersOf(first);
}

/** What a file's path says of the placeholders, so that only its own folders need be listed. */
function bindingsOf(path: string, root: string, patterns: ScenePatterns): Bindings {
  const way = relativePath(root, path).normalize();
  const fits = Object.values(patterns)
    .flat()
    .map((pattern) => compilePattern(pattern).exec(way));
  return { ...fits.find(Boolean)?.groups };
}

export async function scenesByPatterns(
  listings: Listings,
  root: string,
  patterns: ScenePatterns,
  near?: string,
): Promise<SceneFiles[]> {
  const start = { path: root, bound: near ? bindingsOf(near, root, patterns) : {} };
  const valuesOf = (keys: string[], bound: Bindings): string => keys.map((key) => bound[key]).join("/");
  const find = (role: Role): Promise<{ keys: string[]; found: Found[] }[]> =>
    Promise.all(
      patternsFor(patterns, role).map(async (pattern) => ({
        keys: placeholdersOf(pattern),
        found: await expand(listings, start, pattern, role),
      })),
    );

  const sceneKeys = sceneKeysOf(patterns);
  type Draft = { bound: Bindings; depths: string[] } & Partial<Record<SingleRole, string>>;
  const drafts = new Map<string, Draft>();
  const founders: Role[] = patterns.depth || patterns.truth ? ["depth", "truth"] : ["image"];
  for (const role of founders) {
    for (const { keys, found } of await find(role)) {
      if (role !== "depth" && keys.length < sceneKeys.length) continue;
      for (const { path, bound } of found) {
        const name = valuesOf(sceneKeys, bound);
        const draft = drafts.get(name) ?? { bound, depths: [] };
        if (role === "depth" && !draft.depths.includes(path)) draft.depths.push(path);
        drafts.set(name, draft);
      }
    }
  }
  for (const role of SINGLE_ROLES) {
    for (const { keys, found } of await find(role)) {
      const paths = new Map(found.reverse().map(({ path, bound }) => [valuesOf(keys, bound), path]));
      for (const draft of drafts.values()) draft[role] ??= paths.get(valuesOf(keys, draft.bound));
    }
  }
  return [...drafts].map(([name, draft]) => {
    const scene: SceneFiles = { name: name || "scene", depths: [] };
    const files = Object.fromEntries(SINGLE_ROLES.map((role) => [role, draft[role]]));
    return {
      ...scene,
      ...files,
      depths: draft.depths.filter((path) => !Object.values(files).includes(path)),
    };
  });
}
