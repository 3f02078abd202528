import calculator from "../../../examples/calculator.grammar";
import json from "../../../examples/json.ebnf";
import operators from "../../../examples/operators.y";
import danglingElse from "../examples/dangling-else.grammar";
import expressions from "../examples/expressions.grammar";
import notLalr from "../examples/lr1-not-lalr.grammar";

export const FIRST_EXAMPLE = expressions;

export const EXAMPLES: Record<string, string> = {
  Expressions: expressions,
  "Dangling else": danglingElse,
  "LR(1), not LALR(1)": notLalr,
  "A calculator to repair": calculator,
  "JSON in EBNF": json,
  "Precedence in Yacc": operators,
};
