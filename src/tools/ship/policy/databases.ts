// Which files are databases, or dumps of one. They hold people's records, and are seldom meant to be deployed.
import { basename, dirname } from "node:path";
import { startOf } from "./peek.js";

/** While one of these is beside it, a SQLite file is not the whole database. */
export const JOURNALS = ["-wal", "-journal"];

/** The database that a file is part of: `app.db` for `app.db-wal`. */
export const withoutJournalSuffix = (path: string): string =>
  path.replace(/-(wal|shm|journal)$/, "");

const NAME = /\.(db3?|sqlite3?|rdb|ldb|duckdb|mdb|realm)(\.(bak|old|gz|\d+))?$/i;

export const isNamedLikeDatabase = (path: string): boolean => NAME.test(withoutJournalSuffix(path));

export function isDatabase(file: string): boolean {
  return isNamedLikeDatabase(file) || startOf(file).startsWith("SQLite format 3\0");
}

const DUMP_NAME = /\.(dump|pgdump|bson|sql\.(gz|bz2|xz|zst|zip))$/i;
const DUMP_WORD = /(^|[^a-z])(dump|backup)s?([^a-z]|$)/i;
const DUMP_HEADER = /^-- (MySQL|MariaDB|PostgreSQL database|phpMyAdmin SQL) dump\b/im;

/** Other SQL files are migrations and queries, which a library may open. So is a dump of the schema alone. */
export function isDump(file: string): boolean {
  if (DUMP_NAME.test(file) || startOf(file).startsWith("PGDMP")) return true;
  if (!/\.sql$/i.test(file)) return false;
  const name = basename(file);
  const directory = basename(dirname(file));
  if (/^migrations?$/i.test(directory) || /^(schema|structure)\b/i.test(name)) return false;
  return DUMP_WORD.test(name) || DUMP_WORD.test(directory) || DUMP_HEADER.test(startOf(file));
}
