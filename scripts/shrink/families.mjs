import ts from "typescript";

const { TypeFlags, ObjectFlags } = ts;
const UNTYPED = TypeFlags.Any | TypeFlags.Unknown | TypeFlags.NonPrimitive;

/** What the language itself may call on any object. */
const PROTOCOL = ["toString", "valueOf", "toJSON", "then", "handleEvent"];

const isOurs = (node) => !node.getSourceFile().isDeclarationFile;
const isInClass = (node) => ts.isClassLike(node.parent) || ts.isParameter(node);
const isHidden = (node) =>
  ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private || ts.isInternalDeclaration(node);

/** The classes, interfaces and literals of ours that declare a property. */
function ownersOf(member) {
  if (!(member.flags & ts.SymbolFlags.ClassMember)) return [];
  return (member.declarations ?? []).filter(isOurs).map((node) => (ts.isParameter(node) ? node.parent : node).parent);
}

/**
 * Sorts object types into families: two are of one family if an object of one can be seen as the other. A family may
 * rename a property as it likes, unless something that the compiler cannot follow knows the name.
 */
export class Families {
  /** Names that are looked up on untyped objects, which may be of any class that loses its type somewhere. */
  untypedNames = new Set();
  /** Every string in the sources. Components look up their members by such. */
  strings = new Set();
  #byOwner = new Map();
  #done = new Set();

  constructor(checker) {
    this.checker = checker;
  }

  /** The family that may rename a property, if any may. Ask once all flows are known. */
  renamerOf(member) {
    const [owner] = ownersOf(member);
    const family = owner && member.declarations.every(isOurs) && this.#familyOf(owner);
    if (!family || family.fixedNames.has(member.name)) return null;
    if ((family.isPublic || family.losesType) && this.untypedNames.has(member.name)) return null;
    return family.isPublic && this.strings.has(member.name) ? null : family;
  }

  fix(member) {
    for (const owner of ownersOf(member)) this.#familyOf(owner).fixedNames.add(member.name);
  }

  /** Fixes a property unless it is a class's: those are not looked up by names that come from elsewhere. */
  fixData(member) {
    if (!member.declarations?.some(isInClass)) this.fix(member);
  }

  /** Fixes a property that may be read from an object which the compiler took for something else. */
  fixUntyped(member) {
    this.fix(member);
    if (ownersOf(member).length > 0) this.untypedNames.add(member.name);
  }

  /** Notes that a value of one type becomes a value of another. */
  flow(from, to) {
    if (!from || !to || !this.#isNew(`${from.id} to ${to.id}`)) return;
    this.#join(from, to);
    // A generic class sees its type arguments as their constraints.
    const typeArguments = this.#isForeign(from) ? [] : this.#argumentsOf(from);
    typeArguments.forEach((type, i) => this.flow(type, from.target.typeParameters[i]));
    if (from === to) return;
    if (to.flags & UNTYPED) return this.#eachMember(from, "leaves", (member) => this.fix(member));
    if (from.flags & UNTYPED) return this.#eachMember(to, "arrives", (member) => this.fixUntyped(member));
    if (from.isUnion()) return from.types.forEach((type) => this.flow(type, to));
    if (to.isUnionOrIntersection()) {
      const fitting = to.isUnion() ? to.types.filter((type) => this.checker.isTypeAssignableTo(from, type)) : [];
      return (fitting.length > 0 ? fitting : to.types).forEach((type) => this.flow(from, type));
    }
    if (to.flags & TypeFlags.Instantiable) return this.flow(from, this.checker.getBaseConstraintOfType(to));
    if (from.flags & TypeFlags.Instantiable) return this.flow(this.checker.getBaseConstraintOfType(from), to);
    if (from.flags & TypeFlags.StructuredType && to.flags & TypeFlags.Object) this.#flowWithin(from, to);
  }

  /** Fixes every name that a user can reach from a type. */
  publish(type) {
    this.#eachMember(type, "is public", (member) => {
      this.fix(member);
      for (const owner of ownersOf(member).filter(ts.isClassLike)) this.#familyOf(owner).isPublic = true;
    });
  }

  #flowWithin(from, to) {
    const typeOf = (symbol) => symbol && this.checker.getTypeOfSymbol(symbol);
    const [given, taken] = [from, to].map((type) => this.#argumentsOf(type));
    if (this.#isForeign(from) && this.#isForeign(to)) {
      // Unlike containers, such as a tuple and an Iterable, agree in their items.
      const isAlike = given.length === taken.length && to.symbol?.name !== "Iterable";
      const items = this.checker.isTupleType(to) ? taken : taken.slice(0, 1);
      return given.forEach((type, i) => (isAlike ? [taken[i]] : items).forEach((other) => this.flow(type, other)));
    }
    for (const member of from.getProperties()) {
      // A name is fixed where it becomes a dictionary's key, or where either end is not ours to rename.
      const target = to.getProperty(member.name);
      const index = member.declarations?.some(isInClass) ? undefined : to.getStringIndexType();
      if (!target && !index) continue;
      const ends = [member, target ?? member];
      if (!target || ends.some((end) => ownersOf(end).length === 0)) ends.forEach((end) => this.fix(end));
      if (ownersOf(member).length > 0) this.flow(typeOf(member), typeOf(target) ?? index);
    }
    if (from.getStringIndexType()) {
      for (const member of to.getProperties()) this.fixData(member);
      this.flow(from.getStringIndexType(), to.getStringIndexType());
    }
    this.flow(from.getNumberIndexType(), to.getNumberIndexType());
    for (const called of to.getCallSignatures()) {
      for (const callee of from.getCallSignatures()) {
        this.flow(callee.getReturnType(), called.getReturnType());
        callee.parameters.forEach((parameter, i) => this.flow(typeOf(called.parameters[i]), typeOf(parameter)));
      }
    }
  }

  /** Visits the properties of a type and of all that it holds. Only users reach into classes and functions. */
  #eachMember(type, reason, visit) {
    if (!type || !this.#isNew(`${type.id} ${reason}`)) return;
    const isPublic = reason === "is public";
    const enter = (inner) => this.#eachMember(inner, reason, visit);
    const enterSymbol = (symbol) => enter(this.checker.getTypeOfSymbol(symbol));
    if (type.isUnionOrIntersection()) return type.types.forEach(enter);
    if (type.flags & TypeFlags.Instantiable) return enter(this.checker.getBaseConstraintOfType(type));
    if (!(type.flags & TypeFlags.Object)) return;
    this.#argumentsOf(type).forEach(enter);
    if (this.#isForeign(type)) return;
    for (const member of type.getProperties()) {
      if (member.declarations?.[0] && member.declarations.every(isPublic ? isHidden : isInClass)) {
        if (reason === "leaves") for (const owner of ownersOf(member)) this.#familyOf(owner).losesType = true;
        continue;
      }
      visit(member);
      enterSymbol(member);
    }
    [type.getStringIndexType(), type.getNumberIndexType()].forEach(enter);
    for (const signature of isPublic ? [...type.getCallSignatures(), ...type.getConstructSignatures()] : []) {
      signature.parameters.forEach(enterSymbol);
      enter(signature.getReturnType());
    }
  }

  /** Makes one family of all that declare the properties of these types. */
  #join(...types) {
    const objects = types.flatMap((type) => (type.isUnion() ? type.types : type));
    const owners = objects.flatMap((type) => type.getProperties()).flatMap(ownersOf);
    const [family, ...others] = new Set(owners.map((owner) => this.#familyOf(owner)));
    for (const other of others) {
      for (const name of other.fixedNames) family.fixedNames.add(name);
      for (const owner of other.owners) this.#byOwner.set(owner, family);
      family.owners.push(...other.owners);
      family.isPublic ||= other.isPublic;
      family.losesType ||= other.losesType;
    }
  }

  #familyOf(owner) {
    if (!this.#byOwner.has(owner)) this.#byOwner.set(owner, { owners: [owner], fixedNames: new Set(PROTOCOL) });
    return this.#byOwner.get(owner);
  }

  #argumentsOf(type) {
    if (!(type.objectFlags & ObjectFlags.Reference)) return [];
    return this.checker.getTypeArguments(type).slice(0, type.target.typeParameters?.length ?? 0);
  }

  /** An array, a Map, an element and so on: only its type arguments can be ours. */
  #isForeign(type) {
    const isNamed = type.objectFlags & (ObjectFlags.Reference | ObjectFlags.ClassOrInterface);
    return isNamed && !type.symbol?.declarations?.some(isOurs);
  }

  #isNew(key) {
    return !this.#done.has(key) && this.#done.add(key);
  }
}
