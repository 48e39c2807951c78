setopt err_return
step() { false; echo reached; }
for pass in 1 2; do
  step || echo failed
  if step; then echo yes; else echo no; fi
done
own() { if false; then :; fi; false || echo handled; echo end; }
own

#> failed
#> no
#> failed
#> no
#> handled
#> end
