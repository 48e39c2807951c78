# Option parsing with case and shift, in bash habits.
set -eu

usage() {
  while IFS= read -r line; do echo "$line"; done <<EOF
usage: size [--si] [-p DIGITS] BYTES...
  divides by $unit unless told otherwise
EOF
}

size() {
  local unit=1024 digits=1 suffix=iB bytes scale prefix whole
  while [ $# -gt 0 ]; do
    case "$1" in
      --si) unit=1000; suffix=B ;;
      -p) digits=$2; shift ;;
      --precision=*) digits=${1#*=} ;;
      -h|--help) usage; return 0 ;;
      --) shift; break ;;
      -*) echo "unknown option: $1" >&2; return 64 ;;
      *) break ;;
    esac
    shift
  done
  for bytes in "$@"; do
    if [ "$bytes" -lt $unit ]; then echo "$bytes B"; continue; fi
    scale=$unit
    for prefix in K M G T; do
      [ $((bytes / scale)) -lt $unit ] && break
      scale=$((scale * unit))
    done
    whole=$(((bytes * 10 ** digits + scale / 2) / scale))
    printf "%d.%0${digits}d %s\n" $((whole / 10 ** digits)) $((whole % 10 ** digits)) "$prefix$suffix"
  done
}

size 512 1536 123456789
size --si -p 3 -- 1536 9876543210123
size --precision=2 1073741824
size --help
size --fast 1
echo "not reached"

#> 512 B
#> 1.5 KiB
#> 117.7 MiB
#> 1.536 KB
#> 9.877 TB
#> 1.00 GiB
#> usage: size [--si] [-p DIGITS] BYTES...
#>   divides by 1024 unless told otherwise
#! unknown option: --fast
#? 64
