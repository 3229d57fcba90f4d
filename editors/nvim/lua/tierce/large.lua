-- Keeps Neovim's client from work that grows with the size of the formula, which it would do after each edit.
local hints = require('tierce.hints')

local M = {}

-- The hints and colours of this much text take Neovim some tens of milliseconds.
local LARGE_BYTES = 32 * 1024

---@param buffer integer
---@return boolean
local function is_large(buffer)
  return vim.api.nvim_buf_get_offset(buffer, vim.api.nvim_buf_line_count(buffer)) > LARGE_BYTES
end

---Takes over a request of Neovim's own, if that would be costly.
---@param buffer integer
---@param method string
---@param handler? function
---@return boolean is_taken
function M.take_over(buffer, method, handler)
  if method == 'textDocument/inlayHint' and not handler then
    local is_taken = is_large(buffer)
    local follow = is_taken and hints.refresh or hints.release
    follow(buffer)
    return is_taken
  end
  -- The syntax file gives the same colours as the semantic tokens.
  return vim.startswith(method, 'textDocument/semanticTokens') and is_large(buffer)
end

---Returns a stand-in for the list of a buffer's lines, which reads a line when it is indexed.
---@param buffer integer
---@return userdata
local function lazy_lines(buffer)
  local lines = newproxy(true)
  local methods = getmetatable(lines)
  function methods.__len()
    return vim.api.nvim_buf_line_count(buffer)
  end
  function methods.__index(_, number)
    return vim.fn.getbufline(buffer, number)[1]
  end
  return lines
end

---Runs Neovim's handler of diagnostics, which copies the whole buffer to look at a few lines, and in version
---0.12 does so twice. For the time of the call, those two places get the lines lazily. Every other caller
---gets a list.
---@param ... any The arguments of an `lsp.Handler`.
function M.publish_diagnostics(...)
  local get_lines = vim.api.nvim_buf_get_lines
  -- A later version may do more with the lines than index and count them.
  if vim.fn.has('nvim-0.13') == 0 then
    ---@diagnostic disable-next-line: duplicate-set-field
    vim.api.nvim_buf_get_lines = function(buffer, first, last, is_strict)
      local caller = assert(debug.getinfo(2, 'S')).source:gsub('\\', '/')
      local is_neovim = caller:find('vim/diagnostic%.lua$') or caller:find('vim/lsp/diagnostic%.lua$')
      if is_neovim and first == 0 and last == -1 and is_large(buffer) then
        return lazy_lines(buffer) --[[@as any]]
      end
      return get_lines(buffer, first, last, is_strict)
    end
  end
  local has_run, failure = pcall(vim.lsp.handlers['textDocument/publishDiagnostics'], ...)
  vim.api.nvim_buf_get_lines = get_lines
  assert(has_run, failure)
end

return M
