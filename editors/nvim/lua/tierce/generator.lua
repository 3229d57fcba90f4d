-- Finds the formula that a generator stands for. Any file that is no formula may be a generator, and it
-- stands for the open formula whose file was written last.
local disk = require('tierce.disk')
local server = require('tierce.server')

local M = {}

---Returns nil unless the buffer is a generator, and some formula is open.
---@param buffer integer
---@return integer?
function M.formula_of(buffer)
  local is_generator = server.is_file(buffer) and vim.bo[buffer].filetype ~= 'dimacs'
  return is_generator and disk.last_written() or nil
end

---Returns the formula that a command acts on, and its client, or tells the user why there is none.
---@return integer buffer
---@return vim.lsp.Client?
function M.needed_formula()
  local current = vim.api.nvim_get_current_buf()
  local buffer = M.formula_of(current) or current
  return buffer, server.needed_for(buffer)
end

return M
