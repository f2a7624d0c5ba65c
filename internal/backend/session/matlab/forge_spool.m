function name = forge_spool(values, precision)
% Writes values to a new file in the session's folder, and returns its name.
[~, name] = fileparts(tempname());
handle = fopen([getenv('FORGE_STUDIO_SESSION') filesep name], 'w', 'ieee-le');
fwrite(handle, values, precision);
fclose(handle);
end
