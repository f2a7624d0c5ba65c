function forge_image_preview(id, iteration, array)
% Shows the middle planes of a real 2-D or 3-D array, indexed (x, y, z).
if ~isreal(array)
  array = abs(array);
end
[nx, ny, nz] = size(array(:, :, :, 1));
step = ceil(max([nx ny nz]) / 256);
x = 1:step:nx;
y = 1:step:ny;
z = 1:step:nz;
names = {'axial', 'coronal', 'sagittal'};
planes = {array(x, y, floor(nz / 2) + 1)};
if nz > 1
  planes{2} = reshape(array(x, floor(ny / 2) + 1, z), numel(x), numel(z));
  planes{3} = reshape(array(floor(nx / 2) + 1, y, z), numel(y), numel(z));
end
sizes = cell(size(planes));
values = single([]);
for n = 1:numel(planes)
  sizes{n} = struct('name', names{n}, 'width', size(planes{n}, 1), 'height', size(planes{n}, 2));
  values = [values; single(full(planes{n}(:)))]; %#ok<AGROW>
end
forge_send('image_preview', 'id', id, 'iteration', iteration, 'planes', sizes, 'file', forge_spool(values, 'float32'));
end
