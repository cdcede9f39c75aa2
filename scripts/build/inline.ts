// An engine inlines only so much into one function, and nothing before the function is hot. So the build inlines every
// function of a kernel that is a single expression.
import { descendantsOf, type Node, parse, printWith } from "./rewrite.js";

interface SmallFunction {
  parameters: string[];
  body: Node;
}

function asSmallFunction({ params, body }: Node): SmallFunction | undefined {
  const [only, ...others] = body.type === "BlockStatement" ? body.body : [{ argument: body }];
  const expression: Node | undefined = only?.argument ?? only?.expression;
  if (!expression || others.length > 0) return undefined;
  const parameters = params.map((parameter: Node) => parameter.name);
  const changesParameter = descendantsOf(expression).some((node) => parameters.includes(targetOf(node)?.name));
  return changesParameter ? undefined : { parameters, body: expression };
}

function targetOf(node: Node): Node | undefined {
  if (node.type === "AssignmentExpression") return node.left;
  return node.type === "UpdateExpression" ? node.argument : undefined;
}

function namesIn(node: Node): string[] {
  return descendantsOf(node).flatMap((each) => (each.type === "Identifier" ? [each.name] : []));
}

function topLevelFunctions(program: Node): Map<string, Node> {
  return new Map(
    program.body.flatMap((statement: Node) => {
      if (statement.type === "FunctionDeclaration") return [[statement.id.name, statement]];
      const { id, init } = statement.declarations?.[0] ?? {};
      return init?.type === "ArrowFunctionExpression" ? [[id.name, init]] : [];
    }),
  );
}

/** A local variable would capture a function's name in an expression that is inlined under it. */
function refuseShadowing(functions: Map<string, Node>): void {
  for (const [name, definition] of functions) {
    const locals = descendantsOf(definition).flatMap(
      (node) => node.params ?? (node.type === "VariableDeclarator" ? [node.id] : []),
    );
    const shadow = locals.find((local) => functions.has(local.name));
    if (shadow) throw new Error(`${name} has a variable ${shadow.name}, which is also the name of a function`);
  }
}

export function inlineSmallFunctions(source: string): string {
  const program = parse(source);
  const functions = topLevelFunctions(program);
  refuseShadowing(functions);
  const smallFunction = (call: Node): SmallFunction | undefined => {
    const definition = functions.get(call.callee.name);
    return definition && asSmallFunction(definition);
  };

  const isPure = (expression: Node): boolean =>
    descendantsOf(expression).every((node) => {
      if (node.type !== "CallExpression") return !targetOf(node);
      const callee = smallFunction(node);
      return callee
        ? isPure(callee.body)
        : node.callee.object?.name === "Math" || /^get/.test(node.callee.property?.name);
    });

  /** `values` has the text of each argument of the function that `node` is inlined from. */
  const print = (node: Node, values: Map<string, string>): string => {
    if (node.type === "Identifier") return values.get(node.name) ?? node.name;
    if (node.type === "MemberExpression" && !node.computed)
      return `${print(node.object, values)}.${node.property.name}`;
    const callee = node.type === "CallExpression" ? smallFunction(node) : undefined;
    if (callee) {
      const texts: string[] = node.arguments.map((argument: Node) => print(argument, values));
      const uses = namesIn(callee.body);
      // An argument is neither computed twice, nor moved past anything that could change it.
      const isSimple = (text: string): boolean => /^\(*-?\w+\)*$/.test(text);
      const effects = descendantsOf(callee.body).filter((each) => each !== callee.body && !isPure(each));
      const canMove = callee.parameters.every(
        (name, index) =>
          isPure(node.arguments[index]) && (isSimple(texts[index]) || uses.indexOf(name) === uses.lastIndexOf(name)),
      );
      if (canMove && effects.length === 0) {
        return `(${print(callee.body, new Map(callee.parameters.map((name, index) => [name, `(${texts[index]})`])))})`;
      }
    }
    return printWith(source, node, (child) => print(child, values));
  };
  return print(program, new Map());
}
