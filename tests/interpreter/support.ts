import { blankBooks, Machine } from "../../src/interpreter/machine.ts";

export function variablesOf(code, books = blankBooks()) {
  return new Machine("problem", { code }, books).run({});
}

export function printedBy(code) {
  const books = blankBooks();
  variablesOf(code, books);
  return books.transcript.printed.trim();
}

export function mistakeOf(code) {
  try {
    variablesOf(code);
  } catch (error) {
    return error.message;
  }
  return "";
}
