// The plain types that the code for maps shares. A chain of maps is a list of steps.
import type { Position } from "./position.js";

/** A position that is worked out only if asked for. A whole map with one source never asks. */
export type LazyPosition = () => Position | undefined;

/** What a map says of one source. */
export interface MapSource {
  readonly name: string;
  readonly sourceRoot?: string;
  /** The directory that a relative name counts from. */
  readonly directory: string;
  /** Its `sourcesContent`, if it mentions the library. Of any other only the length is kept. */
  readonly text?: string;
  readonly length?: number;
}

/** The sources of a plain map, or of one section of an indexed one. */
export interface Part {
  readonly sources: readonly MapSource[];
  /** The lines that anything maps to, in a source that mentions the library. */
  linesOf(source: MapSource): ReadonlySet<number> | undefined;
}

/** Where a map leads from one position. */
export interface MapResult {
  readonly source: MapSource;
  readonly at: LazyPosition;
  readonly part?: Part;
}

export interface SourceMap {
  readonly sources: readonly MapSource[];
  /** Whether it knows only lines, as webpack's `cheap` maps do. */
  readonly lacksColumns: boolean;
  /** How many lines of code it describes, where that is known. */
  lineCount?(): number | undefined;
  sourceAt(at: LazyPosition): MapResult | undefined;
}

/** A file that has a map. */
export interface Compiled {
  readonly file: string;
  /** The nearest directory above it that holds a marker. */
  edge(): string | undefined;
  /** The directories beside and below those above it, in which a bundler may have stood. */
  nearby(): readonly string[];
}

/** A source that is being looked for. */
export interface Wanted {
  readonly source: MapSource;
  /** All the sources of the same map. */
  readonly siblings: readonly MapSource[];
  readonly compiled: Compiled;
  /** Whether a text holds our call at the mapped place. */
  holdsCall(text: string): boolean;
}

export interface Located {
  readonly file: string;
  /**
   * "absent": an installed package did not ship it. "forbidden": this process may not look at it.
   * "unproven": only its name says that it is the source.
   */
  readonly problem?: "absent" | "forbidden" | "unproven";
  /** Set if it is not there, and `ship` recorded that it counts all the same. */
  readonly isLeftBehind?: true;
}

/** A file with its map, and what has been learnt about the map's sources. */
export interface Mapping extends Compiled {
  readonly map: SourceMap;
  readonly isMinified: boolean;
  /**
   * Set if the code goes on past the map's last line. Sound maps of bundles often end early, and so
   * does one module's map that a bundler has left behind. Only a call's own position tells which it is.
   */
  readonly endsEarly: boolean;
  readonly located: Map<MapSource, Located | undefined>;
  /** The mappings of those sources that are compiled in their turn. */
  readonly inner: Map<string, Mapping | undefined>;
}

/** One step along a chain of maps. */
export interface MapStep extends Located, MapResult {
  readonly from: Mapping;
}
