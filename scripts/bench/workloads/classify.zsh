# for-in, case and [[ ]]: N passes over a list of file names.
N=${1:-10000}
files=(main.c util.h README notes.txt test_io.c build.sh logo.png test_all.sh Makefile todo.md)
code=0 docs=0 scripts=0 other=0 tests=0 builds=0
for (( pass = 0; pass < N; pass++ )); do
  for file in "${files[@]}"; do
    case $file in
      *.c|*.h) (( code++ )) ;;
      *.txt|*.md|README) (( docs++ )) ;;
      *.sh) (( scripts++ )) ;;
      *) (( other++ )) ;;
    esac
    if [[ $file == test_* ]]; then
      (( tests++ ))
    elif [[ $file == Makefile || $file == build.sh ]]; then
      (( builds++ ))
    fi
  done
done
echo $code $docs $scripts $other $tests $builds
