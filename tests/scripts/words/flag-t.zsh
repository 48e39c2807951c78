s=x a=(); integer i; float e; typeset -F f; typeset -A h; readonly r=1
print ${(t)s} ${(t)a} ${(t)i} ${(t)e} ${(t)f} ${(t)h} ${(t)r} "[${(t)u}]"
() { local -i l; print ${(t)l} }

#> scalar array integer float float association scalar-readonly []
#> integer-local
