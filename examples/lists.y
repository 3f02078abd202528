/* One token of lookahead cannot tell whether a comma is the last. A left-recursive list mends that. */

%token ITEM

%%

row
  : items
  | items ','
  ;

items
  : ITEM
  | ITEM ',' items
  ;
