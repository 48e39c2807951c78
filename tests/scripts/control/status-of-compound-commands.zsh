if false; then :; fi; print $?
false; while false; do :; done; print $?
false; case a in b) ;; esac; print $?
for i in 1; do false; done; print $?
false; for i in; do :; done; print $?

#> 0
#> 0
#> 0
#> 1
#> 0
