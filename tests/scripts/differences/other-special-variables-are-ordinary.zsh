print ${OSTYPE-unset} ${+path} $LINENO $(( LINENO ))

#> unset 0 1 0
