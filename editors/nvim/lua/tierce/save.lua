-- Having the server write a file about the current buffer.
local server = require('tierce.server')

local M = {}

---@param command 'tierce.writeCertificate'|'tierce.writeCore'
---@param path? string Beside the formula by default.
---@param overwrites boolean
function M.run(command, path, overwrites)
  local buffer = vim.api.nvim_get_current_buf()
  local client = server.needed_for(buffer)
  if not client then
    return
  end
  -- The server does not follow `:cd`.
  path = path and vim.fn.fnamemodify(path, ':p')
  if path and not overwrites and vim.fn.getftype(path) ~= '' then
    server.complain(vim.fn.strtrans(path) .. ' exists (add ! to replace it)')
    return
  end
  local params = { command = command, arguments = { vim.uri_from_bufnr(buffer), path } }
  -- The server announces success itself.
  client:request('workspace/executeCommand', params, function(failure)
    if failure then
      server.complain(failure.message)
    end
  end, buffer)
end

return M
