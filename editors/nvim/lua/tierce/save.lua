-- Having the server write a file about the current formula.
local generator = require('tierce.generator')
local server = require('tierce.server')

local M = {}

---@param command 'tierce.writeCertificate'|'tierce.writeCore'
---@param path? string Beside the formula by default.
---@param overwrites boolean
function M.run(command, path, overwrites)
  local buffer, client = generator.needed_formula()
  if not client then
    return
  end
  -- The server does not follow `:cd`.
  path = path and vim.fn.fnamemodify(path, ':p')
  if path and not overwrites and vim.fn.getftype(path) ~= '' then
    server.complain(vim.fn.strtrans(path) .. ' exists (add ! to replace it)')
    return
  end
  -- The server announces success itself.
  server.execute(client, buffer, command, path)
end

return M
