function yes = forge_is_octave()
yes = exist('OCTAVE_VERSION', 'builtin') > 0;
end
