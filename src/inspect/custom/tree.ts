import type { BitOrder } from "../../bitio/conventions.js";
import { span } from "../field-tree.js";
import type { Field } from "../report.js";
import type { Entry, Group, Leaf } from "./log.js";
import type { Tiling } from "./tiling.js";

/** The name of an element that has no other. */
export const ELEMENT: RegExp = /^\[\d+\]$/;

function fieldOf({ name, value, meaning }: Entry, bitOffset: number, bitLength: number): Field {
  const field: Field = { name: typeof name === "number" ? `[${name}]` : name, bitOffset, bitLength };
  if (value !== undefined) field.value = value;
  if (meaning !== undefined) field.meaning = meaning;
  return field;
}

/** An element with nothing in it but one named field is listed as that, and so is a member of the same name. */
function withoutWrapper(field: Field): Field {
  const [only, other] = field.children ?? [];
  if (!only || other || ELEMENT.test(only.name)) return field;
  if (only.name === field.name) return only;
  if (!ELEMENT.test(field.name)) return field;
  only.meaning ??= `element ${field.name.slice(1, -1)}`;
  return only;
}

/** Puts each of `unread` after the field that ends where it starts, or else at that end of `fields` where it lies. */
function withUnread(fields: Field[], unread: readonly Field[], inputBits: number): Field[] {
  const byStart = new Map(unread.map((field) => [field.bitOffset, field]));
  const first = fields.find(({ bitLength }) => bitLength > 0);
  const isForward = (first?.bitOffset ?? 0) <= (fields.at(-1)?.bitOffset ?? 0);
  const merged: Field[] = [];
  const take = (start: number): void => {
    const next = byStart.get(start);
    // The end of the input comes after the field that failed there, though that has no bits.
    if (!next || start + next.bitLength === inputBits) return;
    byStart.delete(start);
    merged.push(next);
  };
  if (isForward && unread[0].bitOffset < (first?.bitOffset ?? 0)) take(unread[0].bitOffset);
  for (const field of fields) {
    merged.push(field);
    if (isForward && field.bitLength > 0) take(field.bitOffset + field.bitLength);
  }
  return merged.concat([...byStart.values()]);
}

export function buildTree({ leaves, unread }: Tiling, inputBits: number, inputOrder: BitOrder): Field[] {
  const top: Field[] = [];
  /** Parents come before their children. */
  const groups = new Map<Group, Field>();

  function childrenOf(group: Group | undefined): Field[] {
    if (!group) return top;
    if (group.role === "value") return childrenOf(group.parent);
    const known = groups.get(group);
    if (known) return known.children as Field[];
    const field = { ...fieldOf(group, 0, 0), children: [] };
    childrenOf(group.parent).push(field);
    groups.set(group, field);
    return field.children;
  }

  function leafField(leaf: Leaf): Field {
    const field = fieldOf(leaf, leaf.start, leaf.end - leaf.start);
    if (leaf.bitOrder !== inputOrder) field.bitOrder = leaf.bitOrder;
    return field;
  }

  for (const leaf of leaves) childrenOf(leaf.parent).push(leafField(leaf));
  const unreadIn = new Map<Field[], Field[]>();
  for (const leaf of unread) {
    const siblings = childrenOf(leaf.parent);
    if (!unreadIn.get(siblings)?.push(leafField(leaf))) unreadIn.set(siblings, [leafField(leaf)]);
  }

  function finished(children: Field[]): Field[] {
    const gaps = unreadIn.get(children);
    const fields = children.map(withoutWrapper);
    return gaps ? withUnread(fields, gaps, inputBits) : fields;
  }

  for (const field of [...groups.values()].reverse()) {
    field.children = finished(field.children as Field[]);
    span(field);
  }
  return finished(top);
}
