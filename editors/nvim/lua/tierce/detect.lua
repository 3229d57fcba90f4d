-- `.cnf` is also MySQL's and OpenSSL's extension, so content decides what is a formula.
local M = {}

local LINES_AT_ONCE = 256

---Returns the first line that is neither blank nor a comment.
---@param buffer integer
---@return string?
local function first_statement(buffer)
  for start = 0, vim.api.nvim_buf_line_count(buffer) - 1, LINES_AT_ONCE do
    for _, line in ipairs(vim.api.nvim_buf_get_lines(buffer, start, start + LINES_AT_ONCE, false)) do
      if line:find('^%s*[^%scC]') then
        return line
      end
    end
  end
end

---@param buffer? integer
---@param takes_clause boolean Whether a clause counts as well as a header.
---@return string?
local function filetype(buffer, takes_clause)
  local line = buffer and buffer > 0 and first_statement(buffer) or ''
  local is_header = line:lower():find('^%s*p%s+w?cnf%f[%W]')
  local is_clause = line:find('^%s*[-+]?%d[-+%d%s,]*$') or line:find('^%s*[-+]?%d[-+%d%s,]*%s0%s+[cC]')
  return (is_header or takes_clause and is_clause) and 'dimacs' or nil
end

function M.register()
  vim.filetype.add({
    extension = { dimacs = 'dimacs', wcnf = 'dimacs' },
    -- Unlike an extension's, a pattern's function leaves other rules in force when it declines.
    pattern = {
      ['.*%.[cC][nN][fF]'] = function(_, buffer)
        return filetype(buffer, true)
      end,
      -- The pattern is spelled this way so that it does not replace a user's own `.*`.
      ['..*'] = {
        function(_, buffer)
          return filetype(buffer, false)
        end,
        { priority = -math.huge },
      },
    },
  })

  vim.api.nvim_create_autocmd({ 'TextChanged', 'TextChangedI', 'InsertLeave', 'BufWritePost' }, {
    desc = 'Recognise a new formula once it has content',
    group = vim.api.nvim_create_augroup('tierce.detect', {}),
    pattern = '*.[cC][nN][fF]',
    nested = true,
    callback = function(event)
      if vim.bo[event.buf].filetype == '' and filetype(event.buf, true) then
        vim.bo[event.buf].filetype = 'dimacs'
      end
    end,
  })
end

return M
