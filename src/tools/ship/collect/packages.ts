// Takes the packages that code depends on, and those that they depend on.
import { basename, dirname, join } from "node:path";
import { installedName } from "../../../library/root/package.js";
import { entriesOf, isDirectory, isFile, realPath } from "../../../shared/disk/look.js";
import { installedPackageOf } from "../../../shared/layout/installed.js";
import { dependenciesOf, holdsPackage, manifestIn } from "../../../shared/layout/manifest.js";
import { ancestorsOf, isWithin } from "../../../shared/layout/paths.js";
import { SOURCE_FILE } from "../../../shared/layout/suffixes.js";
import { quote } from "../../../shared/text/printable.js";
import { isConfigFile, lookUpPackage, packageNamedBy, withoutTests } from "../../analysis/index.js";
import { asPublished } from "../policy/published.js";
import { declares, entriesOfPackage, neededBy } from "../read/manifests.js";
import { addCode, takeImport, takePart } from "./code.js";
import { hiddenFinder } from "./hidden.js";
import { takeInstallInputs } from "./output.js";
import type { Work } from "./work.js";

/** Only code could be missed of what git ignores in a package. */
const mayBeCode = (path: string): boolean =>
  SOURCE_FILE.test(path) || (isDirectory(path) && !/^(\.|coverage$)/.test(basename(path)));

/** The names of the packages in a directory's own node_modules. */
function packagesIn(directory: string): string[] {
  const namesIn = (scope: string): string[] =>
    entriesOf(join(directory, "node_modules", scope)).map(({ name }) => scope + name);
  return namesIn("")
    .flatMap((name) => (name.startsWith("@") ? namesIn(`${name}/`) : name))
    .filter((name) => !name.startsWith(".") && holdsPackage(join(directory, "node_modules", name)));
}

export class Packages {
  /** Those that go, each with what it has generated beside itself. */
  readonly taken = new Map<string, string[]>();
  /** All that were met, and whether each goes. Those that an install will bring may name the application's files. */
  readonly met = new Map<string, boolean>();
  readonly #ahead: string[] = [];
  readonly #asked = new Set<string>();
  readonly #open = new Map<string, string | undefined>();
  /** What is imported from inside each package of one's own, and whether that was taken yet. */
  readonly #parts = new Map<string, Map<string, boolean>>();
  readonly #hiddenBeside = hiddenFinder();
  readonly #work: Work;

  constructor(work: Work) {
    this.#work = work;
  }

  /** What an earlier `ship` has copied into the output is not the project's. */
  #find(name: string, user: string): string | undefined {
    const { order, earlier } = this.#work;
    const isCopy = (each: string): boolean =>
      order.output !== order.root &&
      isWithin(order.output, each) &&
      (earlier.isOurs(join(each, "package.json")) ||
        (earlier.files.size > 0 && !isFile(join(each, "package.json"))));
    const isThere = (each: string): boolean => holdsPackage(each) && !isCopy(each);
    // Output may be written outside the project, as CDK's is.
    return (
      lookUpPackage(name, user, isThere) ??
      (isWithin(order.output, user) ? lookUpPackage(name, order.root) : undefined)
    );
  }

  #depend(user: string, name: string, found: string): void {
    const { order, dependencies } = this.#work;
    const real = realPath(found);
    const isOwn =
      [user, real].every((each) => installedPackageOf(each) === undefined) &&
      isWithin(order.root, real);
    const goes = order.withPackages || (isOwn && order.release !== undefined);
    if (goes) dependencies.push({ user, name, found, real });
    this.add(real, goes);
  }

  add(directory: string, goes = true): void {
    if (this.met.has(directory) && (this.met.get(directory) || !goes)) return;
    this.met.set(directory, goes);
    this.#ahead.push(directory);
  }

  /** For a package that is named by its path. */
  include(path: string): void {
    const user = path.slice(0, path.lastIndexOf("node_modules") - 1);
    this.#work.dependencies.push({
      user,
      name: installedName(path),
      found: path,
      real: realPath(path),
    });
    this.add(realPath(path));
  }

  /** Adds what the package.json in a directory depends on. */
  addDeclared(user: string): void {
    const { plan, order, policy } = this.#work;
    const isOwn = installedPackageOf(user) === undefined;
    const manifest = manifestIn(user);
    const about = join(user, "package.json");
    if (!manifest && isOwn && isFile(about))
      plan.problems.push({ about, why: "it is not valid JSON" });
    for (const { name, isRequired, isOptionalPeer } of neededBy(manifest)) {
      // A mirror has such a peer if the application depends on it.
      if (isOptionalPeer && order.release !== undefined) continue;
      const found = lookUpPackage(name, user);
      const why = `its dependency ${quote(name)} is not installed. Install it, or pass --no-packages`;
      if (found !== undefined) this.#depend(user, name, found);
      else if (isRequired && order.withPackages)
        (isOwn ? plan.problems : plan.notes).push({ about, why });
    }
    // What a package has in its own node_modules is there for it, also if it is bundled and not declared.
    for (const name of policy.isInstalled(user) ? packagesIn(user) : [])
      if (!declares(manifest, "dependencies", name))
        this.#depend(user, name, join(user, "node_modules", name));
  }

  /** Whether it is yet to be seen what an import of this package from a file means. */
  isNew(specifier: string, file: string): boolean {
    const name = packageNamedBy(specifier)!;
    return (
      this.#partOf(specifier, file) !== undefined ||
      (!this.#asked.has(`${name}\0${dirname(file)}`) &&
        !(this.#work.order.release !== undefined && this.#isTaken(name, file)))
    );
  }

  /** For an import such as `db/schema`: the package of one's own, and the path in it, unless that was noted already. */
  #partOf(specifier: string, file: string): [directory: string, path: string] | undefined {
    const name = packageNamedBy(specifier)!;
    const directory = name === specifier ? undefined : this.#openPackage(name, dirname(file));
    if (directory === undefined) return undefined;
    const path = `.${specifier.slice(name.length)}`;
    return this.#parts.get(directory)?.has(path) ? undefined : [directory, path];
  }

  /** The directory of a package, if it is one's own and has no `exports`, so that any of its files may be imported. */
  #openPackage(name: string, user: string): string | undefined {
    const key = `${name}\0${user}`;
    if (!this.#open.has(key)) {
      const found = this.#find(name, user);
      const real = found && realPath(found);
      const isOpen = real && !this.#work.policy.isInstalled(real) && !manifestIn(real)?.exports;
      this.#open.set(key, isOpen ? real : undefined);
    }
    return this.#open.get(key);
  }

  #isTaken(name: string, file: string): boolean {
    const key = `${name}\0${dirname(file)}`;
    const found = this.#find(name, dirname(file));
    const isTaken =
      found !== undefined && this.#work.dependencies.some((each) => each.found === found);
    if (isTaken) this.#asked.add(key);
    return isTaken;
  }

  addImported(specifier: string, file: string): void {
    const name = packageNamedBy(specifier)!;
    const [holder, path] = this.#partOf(specifier, file) ?? [];
    if (holder)
      this.#parts.set(
        holder,
        (this.#parts.get(holder) ?? new Map<string, boolean>()).set(path!, false),
      );
    this.#addImportedPackage(name, file);
  }

  /** A mirror takes what a manifest declares. In place, the imports decide, but for what is only for development. */
  #addImportedPackage(name: string, file: string): void {
    const { order, plan, provided, code } = this.#work;
    const { root, output, release } = order;
    const user = dirname(file);
    this.#asked.add(`${name}\0${user}`);
    const found = this.#find(name, user);
    if (found === undefined || !order.withPackages) return;
    if (
      output !== root &&
      isWithin(output, found) &&
      (release === undefined ||
        this.#work.contents.parts.get(output)?.some(({ path }) => isWithin(found, path)))
    )
      return void provided.add(name);

    const manifests = [...ancestorsOf(user).filter((each) => isWithin(root, each)), root].map(
      manifestIn,
    );
    const isDeclared = manifests.some((each) => dependenciesOf(each).includes(name));
    const isForDevelopment =
      !isDeclared && manifests.some((each) => declares(each, "devDependencies", name));
    const isWanted = release === undefined && (name === "from-root" || !isForDevelopment);
    const isOutput = code.get(file) === undefined && output !== root;
    if (isDeclared || isWanted || this.met.get(realPath(found)))
      return this.#depend(user, name, found);
    // A tool's settings are code, but do not run with the application.
    if (isConfigFile(file) || (isForDevelopment && code.get(file) !== undefined)) return;
    plan.leftOut.push(
      release === undefined
        ? { about: found, reason: "devDependency" }
        : { about: name, reason: "undeclared" },
    );
    if ((isOutput || !isForDevelopment) && isWithin(root, found)) plan.lacking.add(found);
  }

  /** Takes those that were added, and what they depend on. The code of one's own packages is added to the work. */
  async takeAhead(): Promise<void> {
    const { contents, policy, plan } = this.#work;
    while (this.#ahead.length > 0) {
      const directory = this.#ahead.shift()!;
      if (this.met.get(directory)) {
        const inner = join(directory, "node_modules");
        if (!policy.isInstalled(directory)) await this.#takeLocal(directory);
        else contents.take(directory, { skips: (path) => path === inner });
        const hidden = this.#hiddenBeside(directory);
        for (const each of hidden) contents.take(each, { isBuilt: () => true });
        this.taken.set(directory, hidden);
      }
      this.addDeclared(directory);
    }
    for (const [directory, paths] of this.#parts)
      for (const [path, isTaken] of plan.localPackages.has(directory) ? paths : []) {
        if (!isTaken) takePart(this.#work, directory, path);
        paths.set(path, true);
      }
  }

  async #takeLocal(directory: string): Promise<void> {
    const work = this.#work;
    const { contents, policy, plan, order } = work;
    const before = plan.leftOut.length;
    const files = contents.take(directory, await asPublished(directory, policy));
    const lacks = plan.leftOut.splice(before);
    plan.leftOut.push(
      ...lacks.filter(({ about, reason }) => reason !== "ignored" || mayBeCode(about)),
    );
    plan.localPackages.add(directory);
    addCode(
      work,
      withoutTests(
        files.filter((file) => SOURCE_FILE.test(file)),
        directory,
      ),
      directory,
    );
    const manifest = join(directory, "package.json");
    work.code.set(manifest, directory);
    for (const entry of [".", ...entriesOfPackage(directory)]) takeImport(work, manifest, entry);
    if (!order.withPackages) for (const each of takeInstallInputs(work, directory)) this.add(each);
  }
}
