import type { syntaxTree } from '@codemirror/language';
import type { Text } from '@codemirror/state';
import type { Member, Members } from '../base/content.js';

export type SyntaxNode = ReturnType<typeof syntaxTree>['topNode'];

const FUNCTIONS = ['ArrowFunction', 'FunctionExpression', 'FunctionDeclaration', 'MethodDeclaration', 'Property'];

/** For a parameter of the user's own function, if it has no type. */
const TYPES_BY_NAME: readonly (readonly [RegExp, string])[] = [
  [/^_?host$/, 'SchedulerHost'],
  [/(thread|running|waiter|holder|creator)$/i, 'Thread'],
  [/lock$/i, 'LockState'],
];

/** Declarations can go round in a ring. */
const DEEPEST = 12;

const isFunction = (node: SyntaxNode): boolean => FUNCTIONS.includes(node.name) && node.getChild('ParamList') !== null;

/** Works out which of the contract's types a piece of code has, from the syntax tree alone. `''` is none of them. */
export class Inference {
  constructor(
    private readonly members: Members,
    private readonly doc: Text,
  ) {}

  membersOf(type: string): readonly Member[] {
    return Object.hasOwn(this.members, type) ? (this.members[type] as Member[]) : [];
  }

  typeOf(node: SyntaxNode | null, depth = 0): string {
    if (!node || depth > DEEPEST) return '';
    const typeOf = (part: SyntaxNode | null): string => this.typeOf(part, depth + 1);
    switch (node.name) {
      case 'VariableName':
        return this.typeOfVariable(node, depth + 1);
      case 'MemberExpression':
        return this.member(typeOf(node.firstChild), this.textOf(node.getChild('PropertyName')))?.type ?? '';
      case 'CallExpression':
      case 'PostfixExpression':
        return typeOf(node.firstChild);
      case 'ParenthesizedExpression':
        return typeOf(node.getChild('Expression'));
      case 'BinaryExpression':
        return node.getChild('LogicOp') ? typeOf(node.lastChild) || typeOf(node.firstChild) : '';
      case 'NewExpression':
        return /^new\s+Queue\b/.test(this.textOf(node)) ? 'Queue' : '';
      default:
        return '';
    }
  }

  /** The type whose members an object literal is to have. */
  typeWanted(object: SyntaxNode): string {
    const outer = object.parent?.name === 'ParenthesizedExpression' ? object.parent.parent : object.parent;
    if (outer?.name === 'ArgList') {
      return /^defineScheduler\b/.test(this.textOf(outer.parent)) ? 'SchedulerPlugin' : '';
    }
    let owner = outer?.name === 'ReturnStatement' || outer?.name === 'ArrowFunction' ? outer : null;
    while (owner && !isFunction(owner)) owner = owner.parent;
    const isHooks =
      this.nameOf(owner) === 'create' || this.namesIn(object).some((name) => /^(enqueue|pick)$/.test(name));
    return isHooks ? 'SchedulerHooks' : '';
  }

  namesIn(object: SyntaxNode): string[] {
    return object.getChildren('Property').map((property) => this.textOf(property.getChild('PropertyDefinition')));
  }

  private typeOfVariable(use: SyntaxNode, depth: number): string {
    const name = this.textOf(use);
    for (let scope = use.parent; scope; scope = scope.parent) {
      const lists = ['ParamList', 'VariableDeclaration', 'ForOfSpec'].flatMap((kind) => scope.getChildren(kind));
      for (const list of lists) {
        const definition = list.getChildren('VariableDefinition').find((each) => this.textOf(each) === name);
        if (definition) return this.typeOfDefinition(definition, list, depth);
      }
    }
    return '';
  }

  private typeOfDefinition(definition: SyntaxNode, list: SyntaxNode, depth: number): string {
    const next =
      definition.nextSibling?.name === 'Optional' ? definition.nextSibling.nextSibling : definition.nextSibling;
    if (next?.name === 'TypeAnnotation') {
      const [, type = '', many = ''] = /^:\s*(?:Required<)?(\w+)(?:<[^|]*>)?(\[\])?/.exec(this.textOf(next)) ?? [];
      if (type !== 'any') return type + many;
    }
    if (list.name === 'ForOfSpec') {
      const many = this.typeOf(list.getChild('Expression'), depth);
      return many === 'Queue' ? 'Thread' : many.endsWith('[]') ? many.slice(0, -2) : '';
    }
    if (list.name === 'VariableDeclaration') return next?.name === 'Equals' ? this.typeOf(next.nextSibling, depth) : '';

    const owner = this.nameOf(list.parent);
    const method = this.member('SchedulerHooks', owner) ?? this.member('SchedulerPlugin', owner);
    const position = list.getChildren(',').filter(({ from }) => from < definition.from).length;
    const name = this.textOf(definition);
    return method?.parameters?.[position]?.type ?? TYPES_BY_NAME.find(([pattern]) => pattern.test(name))?.[1] ?? '';
  }

  /** A function's own name, or that of the property that holds it. */
  private nameOf(func: SyntaxNode | null): string {
    const named = func?.parent?.name === 'Property' ? func.parent : func;
    return this.textOf(named?.getChild('PropertyDefinition') ?? named?.getChild('VariableDefinition'));
  }

  private member(type: string, name: string): Member | undefined {
    return this.membersOf(type).find((member) => member.name === name);
  }

  private textOf(node: SyntaxNode | null | undefined): string {
    return node ? this.doc.sliceString(node.from, node.to) : '';
  }
}
