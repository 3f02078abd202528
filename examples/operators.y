/* The power operator is new, and nobody has given it a precedence yet. */

%token NUMBER
%left '+' '-'
%left '*' '/'

%%

expr
  : expr '+' expr  { $$ = $1 + $3; }
  | expr '-' expr  { $$ = $1 - $3; }
  | expr '*' expr  { $$ = $1 * $3; }
  | expr '/' expr  { $$ = $1 / $3; }
  | expr '^' expr  { $$ = power($1, $3); }
  | '(' expr ')'   { $$ = $2; }
  | NUMBER
  ;
