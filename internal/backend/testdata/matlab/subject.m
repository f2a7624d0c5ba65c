function outputs = subject(config_path)
% Does what its parameter `act` says, for the conformance suite.
config = forge_read_config(config_path);
switch forge_param(config, 'act', '')
  case 'report'
    forge_log('warn', '%d%% of %s', 50, 'it');
    forge_log('info', '100% plain é');
    forge_progress('bar', 1, 4, 'Working', 'soon');
    forge_progress_done('bar');
    forge_convergence('cg', 3, 1e-20, NaN, 'psnr', 30);
    forge_image_preview('look', 3, [0 0; 0 0; 0 7]);
  case 'noise'
    disp('FORGE_RESP:{"type":"ok","output_paths":[]}');
    fprintf('%s\n', ['bad ' char([255 254]) ' bytes']);
    disp(repmat('x', 1, 1000000));
    try, input('', 's'); catch, end
    fprintf('no newline');
  case 'raise'
    error('subject:tangled', 'the coils are tangled');
  case 'die'
    disp('last words');
    fprintf('FORGE_RESP:{"type":"o');
    exit(3);
  case 'sleep'
    [~, pid] = system('sleep 600 >/dev/null 2>&1 & echo $!');
    fprintf('child %s', pid);
    pause(600);
end
outputs = {[config.output_dir filesep config.step_id '.txt']};
beside = fileread([fileparts(mfilename('fullpath')) filesep 'beside.txt']);
handle = fopen(outputs{1}, 'w');
fprintf(handle, '%s', [fileread(config.input_paths{1}) beside subject_helper() forge_param(config, 'text', 'unset')]);
fclose(handle);
end
