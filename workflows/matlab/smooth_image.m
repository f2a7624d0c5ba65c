function outputs = smooth_image(config_path)
% Smooths a float32 NIfTI with a Gaussian whose width is given in millimetres. Needs no toolbox.
config = forge_read_config(config_path);
handle = fopen(config.input_paths{1}, 'r', 'ieee-le');
header = fread(handle, 352, '*uint8')';
if numel(header) < 352 || typecast(header(71:72), 'int16') ~= 16 || typecast(header(109:112), 'single') ~= 352
  error('smooth_image:input', 'the input must be an uncompressed float32 NIfTI, as the built-in engine writes');
end
shape = max(double(typecast(header(43:50), 'int16')), 1);
spacing = double(typecast(header(81:92), 'single'));
voxels = reshape(fread(handle, prod(shape), 'float32'), shape);
fclose(handle);

sigma = forge_param(config, 'fwhm_mm', 3) / 2.3548 ./ spacing; % in voxels
for along = find(shape(1:3) > 1 & sigma > 0)
  offsets = -ceil(3 * sigma(along)):ceil(3 * sigma(along));
  kernel = reshape(exp(-offsets .^ 2 / (2 * sigma(along) ^ 2)), [ones(1, along - 1) numel(offsets) 1]);
  voxels = convn(voxels, kernel, 'same') ./ convn(ones(shape), kernel, 'same'); % the edges keep their level
  forge_progress('smooth', along, 3, 'Smoothing');
end
forge_progress_done('smooth');
forge_image_preview('smoothed', 1, voxels);

outputs = {[config.output_dir filesep 'smoothed.nii']};
handle = fopen(outputs{1}, 'w', 'ieee-le');
fwrite(handle, header, 'uint8');
fwrite(handle, voxels, 'float32');
fclose(handle);
end
