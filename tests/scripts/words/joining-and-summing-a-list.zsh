numbers=(1 22 333) mixed=(1 -2 010 2.5) none=() words=(a '' é)
for pass in 1 2; do
  echo $(( ${(j:+:)numbers} )) $(( ${(j:+:)mixed} )) "[${(j:+:)none}]"
  echo ${(j:,:)words} ${(Uj:→:)words[@]} ${(j::)words} ${#${(j:--:)words}} ${(j:,:s:,:)words}
  setopt force_float octal_zeroes
done

#> 356 11.5 []
#> a,,é A→→É aé 6 a é
#> 356. 9.5 []
#> a,,é A→→É aé 6 a é
