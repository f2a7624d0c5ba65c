function forge_dispatcher()
% Runs the steps of one job, in MATLAB or GNU Octave. docs/architecture.md describes the protocol.
folder = getenv('FORGE_STUDIO_SESSION');
if forge_is_octave()
  crash_dumps_octave_core(false);
  sigterm_dumps_octave_core(false);
  sighup_dumps_octave_core(false);
end
forge_send('ready', 'version', version());
file = [folder filesep 'request.json'];
while true
  handle = fopen(file, 'r');
  if handle < 0
    pause(0.02);
    continue
  end
  fclose(handle);
  request = forge_read_config(file);
  delete(file);
  if ~strcmp(request.type, 'run')
    return
  end
  run_step(request);
  cd(folder);
end
end

function run_step(request)
[~, name] = fileparts(request.module_path);
before = strsplit(path(), pathsep);
try
  addpath(request.roots{:});
  cd(request.output_dir);
  outputs = call_module(name, request.config_path);
  if ischar(outputs) || isa(outputs, 'string')
    outputs = cellstr(outputs);
  end
  if ~iscell(outputs) || ~all(cellfun(@(item) ischar(item) || isa(item, 'string'), outputs(:)))
    error('forge:outputs', '%s must return a cell array of the paths that it wrote', name);
  end
  reply = {'ok', 'output_paths', cellfun(@char, outputs(:)', 'UniformOutput', false)};
catch failure
  reply = {'error', 'message', describe(failure)};
end
fclose('all');
added = setdiff(strsplit(path(), pathsep), before);
if ~isempty(added)
  rmpath(added{:});
end
clear('global');
forge_send(reply{:});
end

function outputs = call_module(name, config_path)
% A workspace of its own, which the module may clear.
outputs = feval(name, config_path);
end

function text = describe(failure)
text = failure.message;
for frame = failure.stack(:)'
  if isempty(strfind(frame.file, 'forge_dispatcher.m'))
    text = sprintf('%s\n  in %s (%s, line %d)', text, frame.name, frame.file, frame.line);
  end
end
end
