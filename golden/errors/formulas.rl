fact one: R <= 
check two: R ; (S <= T)
check three:
  R ⊆ S
