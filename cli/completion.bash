# Bash completion for crosspoint. It asks the program for its names, so it cannot go stale.
# shellcheck shell=bash

_crosspoint_names() {
  "$1" list "$2" --format csv 2>/dev/null | sed '1d; s/,.*//'
}

# _crosspoint_words PROGRAM COMMAND PREVIOUS CURRENT: the candidates; none where a file is due.
_crosspoint_words() {
  case $3 in
    --set) _crosspoint_names "$1" keys | sed 's/$/=/' ;;
    --models) echo all none && _crosspoint_names "$1" models ;;
    --measures) echo all && _crosspoint_names "$1" measures ;;
    --format) echo table csv json ;;
    --engine) echo auto plain vector simgrid ;;
    example | --example) _crosspoint_names "$1" examples ;;
    list) "$1" list | sed -n 's/^\([a-z]*\):$/\1/p' ;;
    *)
      if [[ $4 == -* ]]; then
        "$1" ${2:+"$2"} --help 2>/dev/null | sed -n 's/^  \(-., \)\?\(--[a-z-]*\).*/\2/p'
      elif [[ -z $2 ]]; then
        "$1" --help | sed -n 's/^  crosspoint \([a-z]*\) .*/\1/p'
      fi
      ;;
  esac
}

_crosspoint() {
  local command='' before=''
  ((COMP_CWORD == 1)) || command=${COMP_WORDS[1]}
  # In a list of models or measures, only the last is completed.
  [[ $2 != *,* ]] || before=${2%,*},
  mapfile -t COMPREPLY < <(
    compgen -P "$before" -W "$(_crosspoint_words "$1" "$command" "$3" "$2")" -- "${2##*,}"
  )
  [[ ${COMPREPLY[0]-} != *= ]] || compopt -o nospace 2>/dev/null
}

complete -o default -F _crosspoint crosspoint
