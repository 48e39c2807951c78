setopt extended_glob
[[ 12x34 == (#b)(<->)x(<->) ]] && echo $(( match[1] * match[2] )) $mbegin $mend
sizes='3 4'; echo ${sizes//(#m)<->/$(( MATCH * 2 ))}
case key=value in (#b)(*)=(*)) echo $match[2] $match[1];; esac
echo ${${:-ab}/(#b)(?)(?)/$match[2]$match[1]}

#> 408 1 4 2 5
#> 6 8
#> value key
#> ba
